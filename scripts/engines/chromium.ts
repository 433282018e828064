import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";

/** What one page computed, and which parts of its Content-Security-Policy were violated on the way. */
interface PageRun {
  readonly hashes: Record<string, string>;
  readonly violations: string[];
}

/** Starts the Chromium that `CHROMIUM` names, or else the one on the PATH. */
export function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("Chromium was not found: install it, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Runs the probe as a page's own script, which is what a policy governs. The browser makes no real request. */
export async function runPage(browser: Browser, probe: string, strict: boolean, plain: boolean): Promise<PageRun> {
  const script = `${probe}
    const violations = [];
    addEventListener("securitypolicyviolation", (event) => violations.push(event.blockedURI));
    const hashes = probe.fingerprint(${plain});
    setTimeout(() => { globalThis.run = { hashes, violations }; document.body.className = "done"; }, 300);`;
  const headers: Record<string, string> = strict ? { "content-security-policy": "script-src 'self'" } : {};
  const page = await browser.newPage();
  const failure = new Promise<never>((_, reject) => page.on("pageerror", reject));
  await page.route("**/*", (route) =>
    route.request().url().endsWith(".js")
      ? route.fulfill({ contentType: "text/javascript", body: script })
      : route.fulfill({ contentType: "text/html", headers, body: '<body><script src="probe.js"></script></body>' }),
  );
  await page.goto("http://localhost/", { timeout: 300_000 });
  await Promise.race([failure, page.waitForSelector("body.done", { state: "attached" })]);
  return page.evaluate("globalThis.run");
}

/**
 * Runs the lockstep page to its end, saves a picture of it, and returns the hashes that it shows. Given a script, it
 * serves the page with that one, under a policy that forbids `eval` and WebAssembly.
 */
export async function runLockstepPage(browser: Browser, picture: string, script?: string): Promise<string[]> {
  const page = await browser.newPage({ viewport: { width: 900, height: 720 } });
  const path = resolve("examples/lockstep/index.html");
  await page.route("http://localhost/**", (route) =>
    route.request().url().endsWith(".js")
      ? route.fulfill({ contentType: "text/javascript", body: script ?? "" })
      : route.fulfill({
          path,
          headers: { "content-type": "text/html", "content-security-policy": "script-src 'self'" },
        }),
  );
  await page.goto(script ? "http://localhost/examples/lockstep/" : pathToFileURL(path).href);
  await page.click("button", { timeout: 300_000 });
  await page.waitForSelector("button:disabled", { timeout: 300_000 });
  await page.screenshot({ path: picture, fullPage: true });
  return page.locator(".hash").allTextContents();
}

/** Plays samples through an AudioWorklet that runs `worklet.createFilter` of a script, and returns what comes out. */
export async function runWorklet(browser: Browser, script: string, samples: readonly number[]): Promise<number[]> {
  const processor = `${script}
    registerProcessor("filter", class extends AudioWorkletProcessor {
      filter = worklet.createFilter();
      process([[block]], [[out]]) { if (block) this.filter(block, out); return true; }
    });`;
  const page = await browser.newPage();
  await page.route("**/*", (route) => route.fulfill({ contentType: "text/html", body: "<body></body>" }));
  await page.goto("http://localhost/", { timeout: 300_000 });
  return page.evaluate(`(async () => {
    const context = new OfflineAudioContext(1, ${samples.length}, 48000);
    await context.audioWorklet.addModule(URL.createObjectURL(new Blob([${JSON.stringify(processor)}], { type: "text/javascript" })));
    const buffer = context.createBuffer(1, ${samples.length}, 48000);
    buffer.getChannelData(0).set([${samples}]);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(new AudioWorkletNode(context, "filter")).connect(context.destination);
    source.start();
    return [...(await context.startRendering()).getChannelData(0)];
  })()`);
}
