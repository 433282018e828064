// Compiles each `assembly/*.ts` module, and writes its bytes where the backend beside it can import them.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const MODULES = [
  { folder: "backends/binary", name: "lanes" },
  { folder: "backends/binary", name: "long" },
  { folder: "src/bulk", name: "floats" },
];

/** Of 64 KiB each. The modules never allocate, so their memory never grows and views of it stay valid. */
const PAGES = "2";

async function compile(source: string): Promise<Uint8Array> {
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(
    [
      ...[source, "--outFile", "module.wasm", "-O3", "--converge", "--noAssert", "--runtime", "stub"],
      ...["--initialMemory", PAGES, "--maximumMemory", PAGES, "--use", "abort=", "--enable", "simd"],
    ],
    {
      writeFile: (_, contents) => {
        if (typeof contents !== "string") binary = contents;
      },
    },
  );
  if (error) throw new Error(`${source} does not compile:\n${stderr.toString()}`);
  return binary;
}

for (const { folder, name } of MODULES) {
  const binary = await compile(`${folder}/assembly/${name}.ts`);
  // Numbers need no decoder, and compress better than base64.
  const module = `/** Built from assembly/${name}.ts. */\nexport const bytes = (): number[] => [${binary.join()}];\n`;
  writeFileSync(`${folder}/${name}.generated.ts`, module);
}
