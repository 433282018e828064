import { expect, test } from "vitest";
import { checkMessages } from "../../scripts/compiler-messages.js";
import { node, scratch } from "../support/programs.js";

test("the compiler accepts sound formulas, and names each mistake", () => {
  const folder = scratch("messages");
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--target", "es2022", "--module", "nodenext"];
  expect(checkMessages(folder, (file) => node("node_modules/typescript/bin/tsc", ...flags, file).stdout)).toEqual([]);
});
