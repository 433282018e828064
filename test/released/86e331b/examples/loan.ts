// A loan's payment table in cents, which closes at exactly zero: `npm run example:loan`.
import { localized, mixed, power, sumAll } from "numeric-traits";
import { decimal, rational } from "numeric-traits/backends";

const Money = decimal(2);
const dollars = localized(Money, "en-US", { style: "currency", currency: "USD" });
const percent = localized(rational, "en-US", { style: "percent", maximumFractionDigits: 3 });

const principal = dollars.parse("$10,000.00");
const yearlyRate = percent.parse("6.875%");
const months = 12;

// A twelfth of the rate has no finite decimal form, so it stays a fraction. Only amounts of money are ever rounded.
const { one, add, sub, div } = rational;
const rate = div(yearlyRate, rational.from(12));
const timesRate = mixed(Money, rational).mul;
const payment = timesRate(principal, div(rate, sub(one, power(rational, add(one, rate), -months))));

const line = (...cells: string[]): void => console.log(cells.map((cell, at) => cell.padStart(at ? 12 : 5)).join(""));
console.log(`${dollars.format(principal)} at ${percent.format(yearlyRate)} over ${months} months`);
line("month", "payment", "interest", "principal", "balance");

let balance = principal;
const rows = Array.from({ length: months }, (_, month) => {
  const interest = timesRate(balance, rate);
  // The last payment takes up the cents that rounding has left.
  const paid = month === months - 1 ? Money.add(balance, interest) : payment;
  const repaid = Money.sub(paid, interest);
  balance = Money.sub(balance, repaid);
  line(`${month + 1}`, ...[paid, interest, repaid, balance].map(dollars.format));
  return [paid, interest, repaid];
});
line(
  "total",
  ...[0, 1, 2].map((column) =>
    dollars.format(
      sumAll(
        Money,
        rows.map((row) => row[column]),
      ),
    ),
  ),
);
