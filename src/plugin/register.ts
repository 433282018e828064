// `node --import numeric-traits/register` specialises each module as it is loaded.

import { host, urlOf } from "./host.js";
import { configUrl } from "./node-hooks.js";

type Register = (specifier: string, options: { parentURL: string; data: string }) => void;

// Stack traces then lead from a copy to the user's line.
host().setSourceMapsEnabled(true);
host()
  .getBuiltinModule<{ register: Register }>("node:module")
  .register("./node-hooks.js", { parentURL: urlOf(import.meta), data: configUrl() });
