import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createUser, TABEXT, writeFiles } from "../support/home.ts";

/** From Node 24 on, each isolate reserves 512 MB for code, which the kernel counts though unused. */
const CAN_CAP_MEMORY = process.platform === "linux" && Number.parseInt(process.versions.node) < 24;
const MEMORY_CAP = CAN_CAP_MEMORY ? `ulimit -d ${2 ** 20};` : "";

/**
 * The kernel ends any of this user's Tabext processes at 1 GB or at `seconds` of processor time, and
 * V8 ends the host at `heapMb`. So a refusal that came after the spending would show as a crash.
 */
export function cappedUser(files = {}, { heapMb = 256, seconds = 30 } = {}) {
  const caps = `ulimit -c 0; ulimit -t ${seconds}; ${MEMORY_CAP} exec "$@"`;
  const node = [process.execPath, `--max-old-space-size=${heapMb}`];
  const user = createUser(files, ["sh", "-c", caps, "sh", ...node, TABEXT]);
  onTestFinished(user.remove);
  return user;
}

/** Defines a test that waits out a real time limit or fills a large one: with TABEXT_SLOW_TESTS=1. */
export function slowTest(title, body) {
  if (process.env.TABEXT_SLOW_TESTS) test(title, { timeout: 600_000 }, body);
}

/** A file of 8 GB that takes no room. */
export function hugeFile(folder, name) {
  const path = join(writeFiles(folder, { [name]: "" }), name);
  truncateSync(path, 2 ** 33);
  return path;
}

export function* endless(chunk) {
  for (;;) yield chunk;
}

export const times = (count, entryAt) => Array.from({ length: count }, (_, at) => entryAt(at));

export const saying = (words) => expect.stringContaining(words);

/** What a run of the command looks like when it is refused, as against a crash. */
export const refused = (cause) => ({ code: 1, stderr: saying(cause) });

/**
 * Runs each body in turn, as code of one extension in one capped host. Gives, by the same names,
 * what each returned or the message that it threw.
 */
export async function attempt(bodies, { user = cappedUser(), ...config } = {}) {
  const functions = Object.entries(bodies).map(([name, body]) => `${name}: async () => {${body}}`);
  const folder = user.folder("Probe.tabext", {
    "Config.json": {
      name: "Probe",
      identifier: "com.example.probe",
      main: "main.js",
      actions: [{ identifier: "try", title: "Try", after: "paste-result" }],
      ...config,
    },
    "main.js": `
      const times = ${times};
      export const activate = (tabext) => tabext.actions.register("try", async () => {
        const outcomes = {};
        for (const [name, body] of Object.entries({ ${functions} })) {
          outcomes[name] = await body().catch((error) => error.message);
        }
        return JSON.stringify(outcomes);
      });`,
  });
  const { effects } = await user.json(["run", folder, "--text", "x", "--yes"]);
  return JSON.parse(effects[0].value);
}

/** Installs an extension with this config, whose `activate` has this body. */
export async function install(user, config, body) {
  const folder = user.folder("Probe.tabext", {
    "Config.json": { name: "Probe", identifier: "com.example.probe", main: "main.js", ...config },
    "main.js": `const times = ${times}; export async function activate(tabext) {${body}}`,
  });
  await user.output(["install", folder, "--yes"]);
}
