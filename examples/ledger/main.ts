// A ledger in the currencies that a bank's file names: `npm run example:ledger -- [bank.csv] [requests.json] [--locale de-DE]`.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Real } from "numeric-traits";
import { allocate, type Currency, currency, mixed, NumericError } from "numeric-traits/money";
import { z } from "zod";
import { InputError } from "../sum-column/rows.js";
import { readTransactions } from "./bank-file.js";
import { Books, EUR, Rate, USD } from "./books.js";
import { Requests } from "./requests.js";

const books = new Map<object, { statement(): string }>();

function booksOf<Amount>(N: Real<Amount>): Books<Amount> {
  if (!books.has(N)) books.set(N, new Books(N));
  return books.get(N) as Books<Amount>;
}

async function importBankFile(path: string, locale: string): Promise<void> {
  for await (const { line, description, currency: code, amount: text } of readTransactions(path)) {
    let N: Currency | undefined;
    try {
      N = currency(code);
      const amount = booksOf(N).read(text, locale);
      booksOf(N).post(description, amount, { imported: amount });
    } catch (error) {
      if (!(error instanceof NumericError)) throw error;
      if (!N) throw new InputError(`line ${line}: "${code}" is no currency of ISO 4217`);
      throw new InputError(
        `line ${line}: "${text}" is no amount in ${code}: ${error.reason} (--locale says how numbers are written)`,
      );
    }
  }
}

function carryOut(request: z.output<typeof Requests>[number]): void {
  if (request.kind === "purchase") {
    const net = request.price.mul(request.quantity);
    const tax = net.mul(request.taxRate);
    booksOf(USD).post(request.item, net.add(tax).neg(), { goods: net.neg(), "sales tax": tax.neg() });
  } else if (request.kind === "exchange") {
    const bought = mixed(USD, Rate, EUR).mul(request.dollars, request.eurosPerDollar);
    booksOf(USD).post("Sold for euros", request.dollars.neg(), { exchange: request.dollars.neg() });
    booksOf(EUR).post("Bought for dollars", bought, { exchange: bought });
  } else {
    const payers = ["own meals", ...request.guests.map((guest, at) => `owed by ${at + 1}. ${guest}`)];
    const shares = allocate(EUR, request.bill.neg(), Array(payers.length).fill(1));
    const from = Object.fromEntries(payers.map((payer, at) => [payer, shares[at]]));
    booksOf(EUR).post(request.item, request.bill.neg(), from);
  }
}

try {
  const { values, positionals } = parseArgs({
    options: { locale: { type: "string", default: "en-US" } },
    allowPositionals: true,
  });
  const [bankFile = "examples/ledger/bank.csv", requestFile = "examples/ledger/requests.json"] = positionals;
  await importBankFile(bankFile, values.locale);
  for (const request of Requests.parse(JSON.parse(readFileSync(requestFile, "utf8").trimStart()))) carryOut(request);
  console.log([...books.values()].map((each) => each.statement()).join("\n\n"));
} catch (error) {
  console.error(error instanceof z.ZodError ? z.prettifyError(error) : error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
