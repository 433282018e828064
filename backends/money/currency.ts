import { NumericError } from "../../src/index.js";
import { checkOptions, checkWhole, describe } from "../../src/toolkit/index.js";
import { boxedOf } from "../boxed/boxed.js";
import type { Currency } from "../boxed/types.js";
import { decimalOf, type Scales } from "../decimal/decimal.js";
import type { IsUnion } from "../scaled/types.js";
import { type IsLabel, unitOf } from "../unit/unit.js";
import { type PlacesOf, placesOf } from "./minor-units.js";

/** Whether a code or a scale is known only at run time. */
type IsOpen<Code extends string, Scale extends number> = true extends IsUnion<Code> | IsUnion<Scale>
  ? true
  : Record<never, never> extends Record<Code, true>
    ? true
    : number extends Scale
      ? true
      : false;

type CurrencyFor<Code extends string, Scale extends number> =
  IsOpen<Code, Scale> extends true ? Currency : Currency<Uppercase<Code>, Scale>;

/** A literal code, where it passes a test, and otherwise text that the compiler shows as the expected argument. */
type Checked<Code extends string, Passes, Rule> =
  IsOpen<Code, 0> extends true ? Code : Passes extends true ? Code : Rule;

/**
 * The backend of a currency: `boxed(unit(decimal(places), code))`, with the places of ISO 4217. The code is read in either
 * letter case. One that is not listed, or has no minor unit, needs `scale`.
 */
export function currency<const Code extends string, const Scale extends number = PlacesOf<Uppercase<Code>>>(
  code: Checked<Code, IsLabel<Code>, "a code is a letter, and then letters, digits, _ or /">,
  ...options: true extends IsOpen<Code, 0> | ([PlacesOf<Uppercase<Code>>] extends [never] ? false : true)
    ? [options?: { readonly scale?: (Scale & (number extends Scale ? unknown : Scales)) | undefined }]
    : [options: { readonly scale: Scale & (number extends Scale ? unknown : Scales) }]
): CurrencyFor<Code, Scale>;
export function currency(code: unknown, options?: { readonly scale?: number | undefined }): object {
  const call = `currency(${describe(code)})`;
  const { scale } = checkOptions(options, "scale");
  const label = typeof code === "string" && /^[a-z][\w/]*$/i.test(code) ? code.toUpperCase() : undefined;
  const places = scale === undefined ? placesOf(label ?? "") : checkWhole("scale", scale, 0, 512, call);
  if (label !== undefined && places !== undefined) return boxedOf(unitOf(decimalOf(places), label));
  const cause = label ? "ISO 4217 gives this code no places" : 'a code is a string such as "USD"';
  throw new NumericError(
    "invalid-argument",
    `${cause}; for one of your own pass scale, as in currency("BTC", { scale: 8 })`,
    {
      call,
    },
  );
}
