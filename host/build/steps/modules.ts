import { buildPath, sourcePath } from "../../os/paths.ts";
import { BUNDLED_MODULES, POPCLIP_MODULE } from "../../packages/compile/bundled-modules.ts";
import { bundle } from "../bundle.ts";

/** What each module is made from, where that is not the library of its name. */
const SOURCES: Record<string, string> = {
  [POPCLIP_MODULE]: "./sdk/popclip/index.ts",
  "@tabext/hmac": "./sdk/popclip/hmac.ts",
  "@tabext/markdown": "marked",
};

/** These look for globals of PopClip's, which a .tabext's code does not otherwise have. */
const NEED_GLOBALS = ["axios", "fast-plist"];

function buildModule(name: string): Promise<string[]> {
  const globals = NEED_GLOBALS.includes(name) ? `require("${POPCLIP_MODULE}");` : "";
  const source = JSON.stringify(SOURCES[name] ?? name);
  return bundle({
    stdin: { contents: `${globals}module.exports = require(${source});`, resolveDir: sourcePath() },
    outfile: buildPath("modules", `${name}.js`),
    format: "cjs",
    // Turndown's browser build counts on a DOM, while the other brings its own.
    platform: name === "turndown" ? "node" : "browser",
    minify: true,
    external: ["@tabext/sdk", ...(name === POPCLIP_MODULE ? [] : [POPCLIP_MODULE])],
  });
}

/** One CommonJS file for each library that an isolate may require. */
export default async function buildModules(): Promise<void> {
  const names = new Set([...BUNDLED_MODULES, ...Object.keys(SOURCES)]);
  await Promise.all(Array.from(names, buildModule));
}
