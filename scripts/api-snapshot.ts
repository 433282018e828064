// Compares the public types with api/numeric-traits.api.md. With `--update`, it rewrites that file instead.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";

const update = process.argv.includes("--update");
const { exports }: { exports: Record<string, string> } = JSON.parse(readFileSync("package.json", "utf8"));

// The extractor takes one entry point, so each of ours becomes a namespace of it.
const entry = resolve("build/api/index.d.ts");
const lines = Object.entries(exports)
  .filter(([, file]) => file.endsWith(".js"))
  .map(([path, file]) => [path.slice(2) || "main", file])
  .map(([name, file]) => `import * as ${name} from "../../${file}";\nexport { ${name} };\n`);
mkdirSync("build/api", { recursive: true });
writeFileSync(entry, lines.join(""));

const silent = { default: { logLevel: ExtractorLogLevel.None } };
const config = ExtractorConfig.prepare({
  configObjectFullPath: undefined,
  packageJsonFullPath: resolve("package.json"),
  configObject: {
    projectFolder: process.cwd(),
    mainEntryPointFilePath: entry,
    newlineKind: "lf",
    compiler: {
      overrideTsconfig: {
        compilerOptions: { strict: true, target: "es2022", module: "nodenext", types: [] },
        files: [entry],
      },
    },
    apiReport: {
      enabled: true,
      reportFolder: resolve("api"),
      reportTempFolder: resolve("build/api"),
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
  },
});

if (Extractor.invoke(config, { localBuild: update, printApiReportDiff: !update }).succeeded) {
  console.log("the public API matches its snapshot");
} else {
  console.error("The public API has changed. If no program can break, run `npm run api:update` and commit the result.");
  process.exitCode = 1;
}
