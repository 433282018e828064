// What one style of Intl.NumberFormat writes around and within a number, learnt from what it prints.
import { type Notation, notationFrom, notationOf } from "../locale.js";

/** White space, and the marks that steer text direction. */
export const BLANKS = /[\s\u200b-\u200f\u202a-\u202e\u2066-\u2069\u061c]+/g;

/** The vocabulary of a style. Labels and phrases are kept without blanks. */
export interface Style {
  /** The ways to write its digits: the style's own, and then the locale's plain one where that cannot be confused. */
  readonly notations: readonly Notation[];
  /** The symbols, codes and names that may stand beside the number, longest first. */
  readonly labels: readonly string[];
  /** The labels that go together on both sides, as `before after`. */
  readonly pairs: ReadonlySet<string>;
  /** Amounts that are written without digits, as Arabic writes two of a unit. */
  readonly phrases: ReadonlyMap<string, number>;
}

const NUMBER_PARTS = /^(integer|group|decimal|fraction|exponent.*|infinity|nan)$/;

/** Between them, these meet every plural category of every language. */
const SAMPLES = [0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 20, 21, 22, 100, 101, 102, 1e6, 0.1, 0.2, 0.5, 1.1, 1.5, 2.5];

function labelOf(parts: readonly Intl.NumberFormatPart[]): string {
  const words = parts.map(({ type, value }) =>
    type === "minusSign" || type === "plusSign" ? "" : type === "literal" ? value.replace(/[()]/g, "") : value,
  );
  return words.join("").replace(BLANKS, "");
}

/** Learns the style of a formatter. */
export function styleOf(intl: Intl.NumberFormat): Style {
  const { locale, numberingSystem, style, currency, currencyDisplay, currencySign, unit, unitDisplay } =
    intl.resolvedOptions();
  const own = {
    numberingSystem,
    style,
    currency,
    currencyDisplay,
    currencySign,
    unit,
    unitDisplay,
  } as Intl.NumberFormatOptions;
  const formatter = (changes: Intl.NumberFormatOptions, places: number): Intl.NumberFormat =>
    new Intl.NumberFormat(locale, { ...own, ...changes, minimumFractionDigits: places, maximumFractionDigits: places });

  // A narrow symbol is left out unless it was asked for: "$" would let other dollars in.
  const displays: Intl.NumberFormatOptions[] = [{}];
  if (style === "currency")
    displays.push({ currencyDisplay: "symbol" }, { currencyDisplay: "code" }, { currencyDisplay: "name" });
  if (style === "unit") displays.push({ unitDisplay: "short" }, { unitDisplay: "long" });

  const labels = new Set(style === "percent" ? ["%", "\uff05"] : []);
  const pairs = new Set<string>();
  const phrases = new Map<string, number>();
  for (const printer of displays.flatMap((display) => [0, 1, 2].map((places) => formatter(display, places)))) {
    for (const sample of [...SAMPLES, -1, -2, -5]) {
      const parts = printer.formatToParts(sample);
      const inNumber = parts.map(({ type }) => NUMBER_PARTS.test(type));
      if (!inNumber.includes(true)) {
        const phrase = printer.format(sample).replace(BLANKS, "");
        if (!phrases.has(phrase)) phrases.set(phrase, sample);
        continue;
      }
      const sides = [parts.slice(0, inNumber.indexOf(true)), parts.slice(inNumber.lastIndexOf(true) + 1)].map(labelOf);
      pairs.add(sides.join(" "));
      for (const label of sides) labels.add(label).add(label.normalize("NFKC").replace(BLANKS, ""));
    }
  }
  // Abroad, a currency has a symbol that tells it from the local one, as US$ does.
  if (style === "currency")
    for (const abroad of ["en-001", "en-US"])
      labels.add(
        labelOf(
          new Intl.NumberFormat(abroad, { style, currency }).formatToParts(1).filter(({ type }) => type === "currency"),
        ).replace(/^\P{L}+$/u, ""),
      );
  // People type a code in either case, and leave out the point of an abbreviation.
  for (const label of [...labels])
    labels.add(label.replace(/\.$/, "")).add(label === currency ? label.toLowerCase() : label);
  labels.delete("");

  const styled = notationFrom(locale, formatter({}, 1), style === "percent" ? 98_765_432.1 : undefined);
  const plain = notationOf(locale);
  const confusable = plain.symbols.decimal === styled.symbols.group || plain.symbols.group === styled.symbols.decimal;
  return {
    notations: confusable ? [styled] : [styled, plain],
    labels: [...labels].sort((a, b) => b.length - a.length),
    pairs,
    phrases,
  };
}
