// `npm run test:programs -- FIRST COUNT` tries the random programs of those seeds, and prints each that differs.

type Trial = (seed: number, note: (answeredBy: string) => void) => object | undefined;

// Tests have no types, so the name is kept from the compiler.
const trials = "../test/support/program-trials.js";
const { tryProgram }: { tryProgram: Trial } = await import(trials);

const [first = 1_000_000, count = 20_000] = process.argv.slice(2).map(Number);
const answers: Record<string, number> = {};
let differences = 0;
for (let seed = first; seed < first + count; seed++) {
  const difference = tryProgram(seed, (answeredBy) => {
    answers[answeredBy] = (answers[answeredBy] ?? 0) + 1;
  });
  if (!difference) continue;
  differences++;
  console.log(JSON.stringify(difference, (_, value) => (typeof value === "bigint" ? `${value}n` : value)));
}
console.log(`${count} programs, ${differences} with a difference. Later calls were answered by:`, answers);
process.exitCode = differences > 0 ? 1 : 0;
