// Checks that every engine computes the same bits: `npm run test:engines`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { build, buildSync } from "esbuild";
import { Dot16, Dot32, fixed, i32, i64 } from "numeric-traits/backends";
import { elementary } from "numeric-traits/elementary";
import { specialize } from "numeric-traits/plugin";
import { getQuickJS } from "quickjs-emscripten";
import { SWARM_SIZE, swarmHash } from "../../examples/lockstep/swarm.js";
import { launch, runLockstepPage, runPage, runWorklet } from "./chromium.js";
import { fingerprint } from "./probe.js";
import { createFilter } from "./worklet.js";

const expected = fingerprint(false);
console.table(expected);

function check(engine: string, hashes: unknown): void {
  assert.deepEqual(hashes, expected, `${engine} differs from Node`);
  console.log(`same as Node: ${engine}`);
}

const bundled = buildSync({
  entryPoints: ["scripts/engines/probe.ts"],
  bundle: true,
  globalName: "probe",
  write: false,
});
const probe = bundled.outputFiles[0].text;
buildSync({ entryPoints: ["examples/lockstep/page.ts"], bundle: true, outfile: "build/lockstep.js" });

const browser = await launch();
try {
  check(`Chromium ${browser.version()}`, (await runPage(browser, probe, false, false)).hashes);

  // This run shows that the policy is in force, so that the silence of the next one means something.
  const unprepared = await runPage(browser, probe, true, false);
  check("Chromium, under a policy without unsafe-eval", unprepared.hashes);
  assert.deepEqual([...new Set(unprepared.violations)].sort(), ["eval", "wasm-eval"]);

  const configured = await runPage(browser, probe, true, true);
  assert.deepEqual(configured.violations, []);
  check("Chromium, under that policy and configured, with no violation", configured.hashes);

  const shown = await runLockstepPage(browser, "build/lockstep.png");
  assert.deepEqual(shown, [expected["lockstep Q16.16"], expected["lockstep Q32.32"], swarmHash(SWARM_SIZE)]);
  console.log("same as Node: the lockstep page");

  const plugins = [specialize.esbuild({ backends: [elementary(fixed(i32, Dot16)), elementary(fixed(i64, Dot32))] })];
  const [{ text }] = (await build({ entryPoints: ["examples/lockstep/page.ts"], bundle: true, write: false, plugins }))
    .outputFiles;
  assert.match(text, /function \$n\S*_createWorld/);
  assert.deepEqual(await runLockstepPage(browser, "build/lockstep-specialised.png", text), shown);
  console.log("same as Node: that page, built with the plugin, under a policy that forbids eval and WebAssembly");

  const sound = Float32Array.from({ length: 4096 }, (_, at) => 0.25 + Math.sin(at / 9) / 2);
  const [filter, filtered] = [createFilter(), new Float32Array(sound.length)];
  for (let at = 0; at < sound.length; at += 128) filter(sound.subarray(at, at + 128), filtered.subarray(at, at + 128));
  const worklet = buildSync({
    entryPoints: ["scripts/engines/worklet.ts"],
    bundle: true,
    globalName: "worklet",
    write: false,
  });
  assert.deepEqual(await runWorklet(browser, worklet.outputFiles[0].text, [...sound]), [...filtered]);
  console.log("same as Node: a filter in an AudioWorklet");
} finally {
  await browser.close();
}

check("QuickJS", (await getQuickJS()).evalCode(`${probe}; probe.fingerprint(false)`));

writeFileSync("build/probe.js", `${probe}; print(JSON.stringify(probe.fingerprint(false)));`);
for (const [engine, shell] of Object.entries({ SpiderMonkey: "js102", JavaScriptCore: "jsc" }))
  check(engine, JSON.parse(execFileSync(shell, ["build/probe.js"], { encoding: "utf8" })));
