import { spawn } from "node:child_process";
import { rmSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { bundleForNode } from "../../../host/build/bundle.ts";
import { openHelper } from "../../../host/desktop/macos/helper-process.ts";
import { buildPath } from "../../../host/os/paths.ts";
import { lacks } from "../../support/needs.ts";

const outfile = buildPath("cache", `helper-${process.pid}.js`);

/** The real main loop in a real process, with poll(2) for the run loop and a role of our own. */
const STAND_INS = {
  "run-loop.ts": `
    import koffi from "koffi";
    const poll = koffi.load("libc.so.6").func("int poll(void *, unsigned long, int)");
    let read;
    export const onReadable = (_descriptor, listener) => (read = listener);
    export const runLoopOnce = (ms) => poll(Int32Array.of(0, 1), 1, Math.ceil(ms)) > 0 && read();`,
  "keys-role.ts": `
    export function keysRole({ report }) {
      let isClosed = false;
      const calls = { echo: (text) => text, close: () => void (isClosed = true) };
      return { calls, isWaiting: () => isClosed, finish: () => report("finished") };
    }`,
  "apps-role.ts": "export const appsRole = undefined;",
  "permissions-role.ts": "export const permissionsRole = undefined;",
};

function startHelper() {
  const helper = openHelper("keys", (role) => spawn(process.execPath, [outfile, role]));
  const reports = [];
  helper.reports.on((report) => reports.push(report));
  onTestFinished(() => helper.close());
  return { helper, reports };
}

describe.skipIf(lacks())("a helper process", () => {
  beforeAll(() => {
    const setup = (build) =>
      build.onLoad({ filter: /macos.*(run-loop|-role)\.ts$/ }, ({ path }) => ({
        contents: STAND_INS[path.split("/").at(-1)],
      }));
    const entryPoints = ["host/desktop/macos/helper/main.ts"];
    return bundleForNode({ entryPoints, outfile, plugins: [{ name: "stand-ins", setup }] });
  });
  afterAll(() => rmSync(outfile));

  test("it passes megabytes both ways, survives a bad call, and tidies up when the host goes", async () => {
    const { helper, reports } = startHelper();
    const text = "世界 🙂\n\u2028".repeat(200_000);
    expect((await helper.call("echo", text)) === text).toBe(true);
    await expect(helper.call("unknown")).rejects.toThrow("not a function");
    await helper.close();
    expect(reports).toEqual(["finished"]);
    await expect(helper.call("echo", "")).rejects.toThrow("has stopped");
  });

  test("it gives the keys back when the host falls silent", async () => {
    const { helper, reports } = startHelper();
    await helper.call("close");
    expect(await helper.lost).toContain("The host was too slow");
    expect(reports).toEqual(["finished"]);
  });
});
