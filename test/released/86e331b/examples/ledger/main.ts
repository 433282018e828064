// A ledger in two currencies: `npm run example:ledger -- [bank.csv] [requests.json] [--locale de-DE]`.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { allocate, mixed, NumericError } from "numeric-traits";
import { z } from "zod";
import { InputError } from "../sum-column/rows.js";
import { readTransactions } from "./bank-file.js";
import { Books, EUR, Rate, USD } from "./books.js";
import { Requests } from "./requests.js";

const [dollars, euros] = [new Books(USD), new Books(EUR)];

function enter<Amount>(books: Books<Amount>, description: string, text: string, locale: string): void {
  const amount = books.read(text, locale);
  books.post(description, amount, { imported: amount });
}

async function importBankFile(path: string, locale: string): Promise<void> {
  for await (const { line, description, currency, amount } of readTransactions(path)) {
    try {
      if (currency === "USD") enter(dollars, description, amount, locale);
      else if (currency === "EUR") enter(euros, description, amount, locale);
      else throw new InputError(`line ${line}: the currency must be USD or EUR, not "${currency}"`);
    } catch (error) {
      if (!(error instanceof NumericError)) throw error;
      throw new InputError(
        `line ${line}: "${amount}" is no amount in ${currency}: ${error.reason} (--locale says how numbers are written)`,
      );
    }
  }
}

function carryOut(request: z.output<typeof Requests>[number]): void {
  if (request.kind === "purchase") {
    const net = request.price.mul(request.quantity);
    const tax = net.mul(request.taxRate);
    dollars.post(request.item, net.add(tax).neg(), { goods: net.neg(), "sales tax": tax.neg() });
  } else if (request.kind === "exchange") {
    const bought = mixed(USD, Rate, EUR).mul(request.dollars, request.eurosPerDollar);
    dollars.post("Sold for euros", request.dollars.neg(), { exchange: request.dollars.neg() });
    euros.post("Bought for dollars", bought, { exchange: bought });
  } else {
    const payers = ["own meals", ...request.guests.map((guest, at) => `owed by ${at + 1}. ${guest}`)];
    const shares = allocate(
      EUR,
      request.bill.neg(),
      payers.map(() => 1),
    );
    euros.post(request.item, request.bill.neg(), Object.fromEntries(payers.map((payer, at) => [payer, shares[at]])));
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
  console.log(`${dollars.statement()}\n\n${euros.statement()}`);
} catch (error) {
  console.error(error instanceof z.ZodError ? z.prettifyError(error) : error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
