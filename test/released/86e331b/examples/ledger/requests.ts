import { schema } from "numeric-traits";
import { z } from "zod";
import { EUR, Rate, USD } from "./books.js";

// Amounts arrive as text, since a JSON number has already been rounded. Digits that would be lost are refused.
const exact = { rounding: "exact" } as const;
const dollars = z.string().transform(schema(USD, exact).transform);
const euros = z.string().transform(schema(EUR, exact).transform);
const rate = z.string().transform(schema(Rate, exact).transform);

/** What the ledger can be asked to do. */
export const Requests = z.array(
  z.discriminatedUnion("kind", [
    z.object({
      kind: z.literal("purchase"),
      item: z.string(),
      price: dollars,
      quantity: z.int().positive(),
      taxRate: rate,
    }),
    z.object({ kind: z.literal("exchange"), dollars, eurosPerDollar: rate }),
    z.object({ kind: z.literal("split"), item: z.string(), bill: euros, guests: z.array(z.string()) }),
  ]),
);
