import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { sourcePath } from "../../host/os/paths.ts";
import { isWindows } from "./needs.ts";

export const TABEXT = sourcePath("host/cli/bin.mjs");

/** Writes files under a folder. A value that is neither text nor bytes is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

function variablesOfWindows(root) {
  const [APPDATA, LOCALAPPDATA] = [join(root, ".config"), join(root, ".local")];
  return { USERPROFILE: root, APPDATA, LOCALAPPDATA, PATHEXT: process.env.PATHEXT };
}

/** A user of one's own: a home folder, a TABEXT_HOME in it, and the built command. */
export function createUser(files = {}, command = [process.execPath, TABEXT]) {
  const root = realpathSync.native(mkdtempSync(join(tmpdir(), "tabext-")));
  const home = join(root, "tabext");
  mkdirSync(home);
  writeFiles(home, files);
  const env = {
    ...(isWindows && variablesOfWindows(root)),
    PATH: process.env.PATH,
    HOME: root,
    TABEXT_HOME: home,
    TZ: "UTC",
    TABEXT_HEADLESS: "1",
    LANG: "C.UTF-8",
  };

  const launch = (args, options = {}) =>
    spawn(command[0], [...command.slice(1), ...args], {
      cwd: options.cwd ?? root,
      env: { ...env, ...options.env },
    });

  /** Runs `tabext` to its end. Options: `input`, `cwd`, `env`. */
  const run = (args, options = {}) =>
    new Promise((resolve) => {
      const child = launch(args, options);
      const output = { stdout: "", stderr: "" };
      child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
      child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
      child.stdin.on("error", () => {}).end(options.input ?? "");
      child.on("close", (code) => resolve({ code, ...output }));
    });

  /** Runs a command that must succeed, and gives its stdout. */
  async function output(args, options) {
    const result = await run(args, options);
    if (result.code !== 0) throw new Error(`tabext ${args.join(" ")}: ${result.stderr}`);
    return result.stdout;
  }

  const hosts = [];

  /** Starts a host, and resolves once it is ready. */
  const start = (options = {}) =>
    new Promise((resolve, reject) => {
      const child = launch(["start", "--port", "0"], options);
      const closed = new Promise((done) => child.on("exit", done));
      const host = { child, url: "", log: "", stop: () => (child.kill(), closed) };
      const onText = (text) => {
        host.log += text;
        host.url = /ready.*?(http:\S+)/.exec(host.log)?.[1] ?? "";
        if (host.url) resolve(host);
      };
      child.stdout.setEncoding("utf8").on("data", onText);
      child.stderr.setEncoding("utf8").on("data", onText);
      closed.then(() => reject(new Error(`The host ended early:\n${host.log}`)));
      hosts.push(host);
    });

  return {
    root,
    home,
    env,
    launch,
    run,
    output,
    start,
    json: async (args, options) => JSON.parse(await output([...args, "--json"], options)),
    write: (more) => writeFiles(home, more),
    /** Makes a folder beside TABEXT_HOME, for a package or a project. */
    folder: (name, content = {}) => {
      mkdirSync(join(root, name), { recursive: true });
      return writeFiles(join(root, name), content);
    },
    async remove() {
      await Promise.all(hosts.map((host) => host.stop()));
      rmSync(root, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
