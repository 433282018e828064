import type { Real } from "numeric-traits";
import { boxed, currency, decimal, localized, sumAll } from "numeric-traits/money";

/** Dollars. */
export const USD = currency("USD");
/** Euros. They do not add to dollars, here or anywhere. */
export const EUR = currency("EUR");
/** Tax and exchange rates. */
export const Rate = boxed(decimal(6));

/** The double-entry books of one currency. */
export class Books<Amount> {
  private readonly N: Real<Amount>;
  private readonly entries: { description: string; account: string; amount: Amount }[] = [];

  constructor(N: Real<Amount>) {
    this.N = N;
  }

  /** Notes what the bank account gains, and the accounts that this comes from. */
  post(description: string, gain: Amount, from: Record<string, Amount>): void {
    this.entries.push({ description, account: "bank", amount: gain });
    for (const [account, amount] of Object.entries(from))
      this.entries.push({ description, account, amount: this.N.neg(amount) });
  }

  /** Reads an amount as people in a locale write it, with or without its symbol. */
  read(text: string, locale: string): Amount {
    return localized(this.N, locale, { style: "currency", currencySign: "accounting" }).parse(text);
  }

  /** The bank account's entries, and then the balance of every account. Those add up to zero. */
  statement(): string {
    const { format } = localized(this.N, "en-US", { style: "currency" });
    const line = (label: string, amounts: Amount[]): string =>
      `${label.padEnd(28)}${format(sumAll(this.N, amounts)).padStart(12)}`;
    const amountsIn = (name: string): Amount[] =>
      this.entries.filter(({ account }) => account === name).map(({ amount }) => amount);
    const accounts = [...new Set(this.entries.map(({ account }) => account))];
    return [
      ...this.entries
        .filter(({ account }) => account === "bank")
        .map(({ description, amount }) => line(description, [amount])),
      "-".repeat(40),
      ...accounts.map((account) => line(account, amountsIn(account))),
      line("all accounts", accounts.flatMap(amountsIn)),
    ].join("\n");
  }
}
