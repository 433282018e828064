import { invalidArgument } from "../errors/checks.js";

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

function isSupported(locale: unknown): boolean {
  try {
    return typeof locale === "string" && locale.length < 256 && Intl.NumberFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}

/** Looks up a locale. An unknown one is refused, since `Intl` would fall back to the machine's own. */
export function notationOf(locale: string): Notation {
  let notation = notations.get(locale);
  if (notation) return notation;
  if (!isSupported(locale)) throw invalidArgument("locale", `a tag that Intl knows here, like "de-DE"`, locale);
  const printer = new Intl.NumberFormat(locale, { minimumFractionDigits: 1 });
  const scientific = new Intl.NumberFormat(locale, { notation: "scientific" });
  const parts = [9876543210, Number.NaN].flatMap((sample) => printer.formatToParts(sample));
  const groups = parts.filter((part) => part.type === "integer").map((part) => [...part.value]);
  notation = {
    digits: groups.flat().reverse(),
    symbols: {
      ...Object.fromEntries([...scientific.formatToParts(1), ...parts].map((part) => [part.type, part.value])),
      // Where this is a word, some engines label it an integer part.
      infinity: printer.format(Infinity),
    },
    lastGroup: groups.at(-1)?.length ?? 0,
    otherGroups: groups.at(-2)?.length ?? 0,
    printer,
  };
  if (notations.size >= KEPT_NOTATIONS) notations.clear();
  notations.set(locale, notation);
  return notation;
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
