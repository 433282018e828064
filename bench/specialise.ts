// Writes the ordinary programs as the plugin leaves them.
import { readFileSync, writeFileSync } from "node:fs";
import { specializeSource } from "numeric-traits/plugin";
import { BACKENDS } from "./ordinary-work.js";

const [source, target] = ["ordinary.js", "ordinary-specialised.js"].map((name) => new URL(name, import.meta.url));
const options = { filename: "ordinary.js", backends: Object.values(BACKENDS) };
writeFileSync(target, specializeSource(readFileSync(source, "utf8"), options).code);
