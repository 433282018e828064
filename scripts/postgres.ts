// Proves the manual's recipe for storing amounts against a real server: `npm run test:postgres`.
// `pg_virtualenv` starts a throwaway server, and names it in the environment, which the driver reads.
import assert from "node:assert/strict";
import { convert, sumExact } from "numeric-traits";
import { boxed, decimal, fixedDecimal, i64, unit } from "numeric-traits/backends";
import pg from "pg";

assert.ok(process.env.PGPORT, "run this through pg_virtualenv, as npm run test:postgres does");
const client = new pg.Client();
await client.connect();

/** One column of the rows of a query. The driver gives NUMERIC and BIGINT as text. */
async function column(query: string, ...values: unknown[]): Promise<string[]> {
  return (await client.query({ text: query, values, rowMode: "array" })).rows.map(([cell]) => cell);
}

try {
  const Cents = unit(fixedDecimal(i64, 2), "USD");
  const USD = boxed(Cents);
  const scattered = Array.from({ length: 500 }, (_, at) =>
    BigInt.asIntN(1 + (at % 64), BigInt(at) * 0x9e37_79b9_7f4a_7c15n),
  );
  const amounts = [USD.minValue, USD.maxValue, USD.zero, ...[1n, -1n, ...scattered].map((raw) => USD.fromRaw(raw))];
  await client.query("CREATE TEMPORARY TABLE amounts (id serial, amount NUMERIC(19, 2), cents BIGINT)");
  for (const amount of amounts)
    await column("INSERT INTO amounts (amount, cents) VALUES ($1, $2)", amount.format(), USD.toRaw(amount));

  assert.deepEqual(
    (await column("SELECT amount FROM amounts ORDER BY id")).map((text) => USD.parse(text)),
    amounts,
  );
  assert.deepEqual(
    (await column("SELECT cents FROM amounts ORDER BY id")).map((text) => USD.fromRaw(BigInt(text))),
    amounts,
  );
  console.log(`${amounts.length} amounts read back from NUMERIC and from BIGINT`);

  // The server's sums do not overflow, so they are read into a format that does not either.
  const Total = decimal(2);
  const positive = amounts
    .filter((amount) => amount.compare(USD.zero) > 0)
    .map((amount) => convert(USD, Total, amount));
  const [[bySum], [byCents]] = [
    await column("SELECT sum(amount) FROM amounts WHERE cents > 0"),
    await column("SELECT sum(cents) FROM amounts WHERE cents > 0"),
  ];
  assert.deepEqual([Total.parse(bySum), Total.fromRaw(BigInt(byCents))], Array(2).fill(sumExact(Total, positive)));
  console.log("sum agrees");

  // Half of an odd number of cents is a tie, so that rate tells the rounding modes apart.
  const [Rate, AsServer] = [boxed(decimal(6)), USD.with({ rounding: "halfExpand" })];
  for (const rate of ["0.5", "0.08875", "-0.333333"].map((text) => Rate.parse(text))) {
    const rounded = (await column("SELECT round(amount * $1, 2) FROM amounts ORDER BY id", rate.format())).map((text) =>
      USD.parse(text),
    );
    assert.deepEqual(
      rounded,
      amounts.map((amount) => AsServer.box(USD.unbox(amount)).mul(rate)),
    );
    if (rate.equals(Rate.parse("0.5")))
      assert.notDeepEqual(
        rounded,
        amounts.map((amount) => amount.mul(rate)),
      );
  }
  console.log("round agrees under halfExpand");

  const Token = decimal(18);
  const long = Token.parse(`-${"9".repeat(500)}.000000000000000001`);
  assert.equal(Token.parse((await column("SELECT $1::numeric", Token.format(long)))[0]), long);
  console.log("an unbounded decimal of 518 digits reads back");
} finally {
  await client.end();
}
