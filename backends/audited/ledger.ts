import type { Ratio } from "../../src/index.js";
import { compareRatios, ratioToNumber } from "../../src/toolkit/index.js";

/** What an audited backend has seen since it was made or reset. */
export interface AuditReport {
  readonly operations: number;
  /** How many exact results were out of range. */
  readonly overflows: number;
  /** How many results are zero though the exact one is not. */
  readonly underflows: number;
  /** The first of the overflows, as `mul(200, 200)`. */
  readonly firstOverflow: string | undefined;
  /** The greatest magnitude among operands and exact results, as the nearest `number`. */
  readonly largest: number;
  /** How many bits before the point would hold that, the sign aside. */
  readonly integerBits: number;
}

/** The counts that the variants of one audited backend share. */
export class Ledger {
  operations = 0;
  overflows = 0;
  underflows = 0;
  firstOverflow: string | undefined;
  private largest: Ratio = { numerator: 0n, denominator: 1n };

  meet({ numerator, denominator }: Ratio): void {
    const size = { numerator: numerator < 0n ? -numerator : numerator, denominator };
    if (compareRatios(size, this.largest) > 0) this.largest = size;
  }

  reset(): void {
    Object.assign(this, new Ledger());
  }

  report(): AuditReport {
    const { operations, overflows, underflows, firstOverflow, largest } = this;
    const whole = largest.numerator / largest.denominator;
    const integerBits = whole === 0n ? 0 : whole.toString(2).length;
    return Object.freeze({
      operations,
      overflows,
      underflows,
      firstOverflow,
      largest: ratioToNumber(largest),
      integerBits,
    });
  }
}
