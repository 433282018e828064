import type { Ledger } from "./symbols.js";
import { AsWritten } from "./symbols.js";

function contentsOf(nest: object): unknown[] {
  return Array.isArray(nest) ? nest.slice() : Object.entries(nest).flat();
}

/** Notes what some tuples and records hold now, and gives the test of whether they still do. */
export function snapshotOf(nests: Iterable<object>): () => boolean {
  const before = Array.from(nests, (nest) => ({ nest, contents: contentsOf(nest) }));
  return () =>
    before.every(({ nest, contents }) => {
      const now = contentsOf(nest);
      return now.length === contents.length && now.every((part, at) => Object.is(part, contents[at]));
    });
}

/** The tuples and records that the path being recorded may not change. */
export class WriteWatch {
  private readonly ledger: Ledger;
  private readonly kept: { readonly what: Kept; readonly isUnchanged: () => boolean }[] = [];

  constructor(ledger: Ledger) {
    this.ledger = ledger;
  }

  /** Keeps some from now until the path ends. */
  keep(what: Kept, nests: Iterable<object>): void {
    this.kept.push({ what, isUnchanged: snapshotOf(nests) });
  }

  /** Runs one path of a function or a callback, and ends the recording if it changed what it was to keep. */
  onPath<Result>(body: () => Result): Result {
    const start = this.kept.length;
    try {
      return body();
    } finally {
      const changed = this.kept.splice(start).find(({ isUnchanged }) => !isUnchanged());
      // This replaces any other failure, which the write may have caused.
      if (changed)
        this.ledger.failure = new AsWritten(
          `it writes to ${KEPT[changed.what]}; make a new one, or leave such code plain`,
        );
    }
  }
}

/** What messages call the things that a function may not write to. */
const KEPT = {
  arguments: "a tuple or a record among its arguments",
  state: "the state of a loop",
  result: "the result of another compiled function",
};

/** Which of them is meant. */
export type Kept = keyof typeof KEPT;
