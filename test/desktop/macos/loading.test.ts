import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { buildPath } from "../../../host/os/paths.ts";
import { lacks } from "../../support/needs.ts";
import { withoutKeyring } from "../../support/no-keyring.ts";
import { testUser } from "../../support/user.ts";
import { SCREEN_PACKAGES, startScreen } from "../../support/x11.ts";

const declared = vi.hoisted(() => []);

// There is no framework to open here, but koffi's own parser can still read each prototype.
vi.mock("koffi", async (importOriginal) => {
  const { default: koffi } = await importOriginal();
  function func(prototype) {
    declared.push(koffi.proto(prototype.replace(/(?=\()/, declared.length)));
    return () => null;
  }
  const load = () => ({ func, symbol: () => koffi.alloc("void *", 1) });
  return { default: { ...koffi, load } };
});

test("koffi accepts every native prototype", async () => {
  const folder = fileURLToPath(new URL("../../../host/desktop/macos/native/", import.meta.url));
  for (const file of readdirSync(folder)) await import(join(folder, file));
  expect(declared.length).toBeGreaterThan(80);
});

/** A bundle names each of its sources in a comment. */
const MACOS_SOURCE = /^\/\/ host\/(desktop|ui|cli|system)\/\S*macos\S*$/m;

const LOG_LOADS = `
import { appendFileSync } from "node:fs";
export function load(url, context, next) {
  appendFileSync(process.env.LOADED, url + "\\n");
  return next(url, context);
}`;

describe.skipIf(lacks(...SCREEN_PACKAGES))("on Linux", () => {
  test("a running host, doctor and setup load nothing of macOS", async () => {
    const screen = await startScreen();
    onTestFinished(() => screen.stop());
    const user = testUser({
      "hooks.mjs": LOG_LOADS,
      "register.mjs":
        'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
    });
    const log = join(user.root, "loaded");
    const NODE_OPTIONS = `--import ${join(user.home, "register.mjs")}`;
    const env = { ...screen.env, ...withoutKeyring(user), NODE_OPTIONS, LOADED: log };
    await user.start({ env });
    await user.output(["doctor"], { env });
    await user.output(["setup"], { env });

    const urls = readFileSync(log, "utf8").split("\n");
    const sources = urls
      .filter((url) => url.includes("/.build/"))
      .map((url) => readFileSync(new URL(url), "utf8"));
    expect(sources.join("\n")).toContain("// host/desktop/x11/x11-desktop.ts");
    expect(sources.flatMap((source) => MACOS_SOURCE.exec(source)?.[0] ?? [])).toEqual([]);
    expect(urls.filter((url) => url.includes("node-mac-permissions"))).toEqual([]);
    expect(readFileSync(buildPath("desktop", "macos-helper.js"), "utf8")).toMatch(MACOS_SOURCE);
  });
});
