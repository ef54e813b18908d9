import { TabextError } from "@tabext/sdk";
import { readFile } from "node:fs/promises";
import { readTextIfThere } from "../os/file-errors.ts";
import { buildPath } from "../os/paths.ts";

/** No part starts with a dot, so a name cannot leave the folder. */
const MODULE_NAME = /^@?\w[\w.-]{0,99}(\/\w[\w.-]{0,99}){0,4}$/;

const RUNTIME_MODULES = new Map<unknown, string>([
  ["tabext:web", "web.js"],
  ["@tabext/sdk/testing", "testing.js"],
]);

/** The code that `require(name)` runs in an isolate. */
export async function readBundledModule(name: unknown): Promise<string> {
  const ownFile = RUNTIME_MODULES.get(name);
  if (ownFile) return readFile(buildPath("sandbox", ownFile), "utf8");
  if (typeof name === "string" && MODULE_NAME.test(name)) {
    const code = await readTextIfThere(buildPath("modules", `${name}.js`));
    if (code !== undefined) return code;
  }
  const allowed = "An extension can import its own files, @tabext/sdk and the bundled modules.";
  throw new TabextError("not-found", `Cannot find module "${String(name)}". ${allowed}`);
}
