import { invalidArgument } from "../core/errors/checks.js";

/** How one locale writes numbers, as `Intl` tells it. */
export interface Notation {
  /** The locale's digits, from zero to nine. */
  readonly digits: readonly string[];
  /** The text of each kind of part that `Intl` prints: `decimal`, `group`, `nan` and so on. */
  readonly symbols: Readonly<Partial<Record<string, string>>>;
  /** How many digits the group before the point has, and how many each earlier one has. */
  readonly lastGroup: number;
  readonly otherGroups: number;
  readonly printer: Intl.NumberFormat;
}

const notations = /* @__PURE__ */ new Map<string, Notation>();
const KEPT_NOTATIONS = 64;

/** How a locale writes numbers in the style of `printer`, which must show one decimal place. */
export function notationFrom(locale: string, printer: Intl.NumberFormat, sample = 9_876_543_210): Notation {
  const scientific = new Intl.NumberFormat(locale, { notation: "scientific" });
  const parts = [sample, Number.NaN].flatMap((value) => printer.formatToParts(value));
  const groups = parts.filter((part) => part.type === "integer").map((part) => [...part.value]);
  return {
    printer,
    digits: groups.flat().reverse(),
    symbols: {
      // Where this is a word, some engines label it an integer part.
      infinity: scientific.format(Infinity),
      ...Object.fromEntries([...scientific.formatToParts(1), ...parts].map((part) => [part.type, part.value])),
    },
    lastGroup: groups.at(-1)?.length ?? 0,
    otherGroups: groups.at(-2)?.length ?? 0,
  };
}

/** Looks up a locale. An unknown one is refused, since `Intl` would fall back to the machine's own. */
export function notationOf(locale: string): Notation {
  try {
    if (!notations.has(locale) && locale.length < 256 && Intl.NumberFormat.supportedLocalesOf(locale)[0]) {
      const printer = new Intl.NumberFormat(locale, { minimumFractionDigits: 1 });
      printer.formatToParts(0n);
      if (notations.size >= KEPT_NOTATIONS) notations.clear();
      notations.set(locale, notationFrom(locale, printer));
    }
  } catch {
    // The tag is malformed, or this engine's Intl lacks parts or bigints, as that of Hermes does.
  }
  const notation = notations.get(locale);
  if (notation) return notation;
  throw invalidArgument("locale", `a tag that Intl fully supports here, like "de-DE"`, locale);
}

/** Rewrites plain decimal text, such as `-1234.5`, as the locale prints it. */
export function localize(plain: string, locale: string): string {
  const { digits, printer } = notationOf(locale);
  const [whole, fraction = ""] = plain.split(".");
  return printer
    .formatToParts(whole === "-0" ? -0 : BigInt(whole))
    .map(({ type, value }) => {
      if (type === "fraction") return fraction.replace(/\d/g, (digit) => digits[+digit]);
      return type === "decimal" && !fraction ? "" : value;
    })
    .join("");
}
