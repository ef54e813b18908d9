import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Capability } from "../desktop.ts";
import type { Shell } from "./shell.ts";

/** Every Windows has Edge, unless someone has removed it. */
const BROWSERS = [
  { name: "Edge", path: "Microsoft\\Edge\\Application\\msedge.exe" },
  { name: "Chrome", path: "Google\\Chrome\\Application\\chrome.exe" },
];
const PROGRAM_FOLDERS = ["ProgramFiles(x86)", "ProgramFiles", "LOCALAPPDATA"];
const QUIET = [
  "--no-first-run",
  "--no-default-browser-check",
  "--disable-sync",
  "--disable-extensions",
];

interface AppBrowser {
  name: string;
  program: string;
  /** Our own, so that the user's history and the browser's extensions get nothing of our pages. */
  profile: string;
}

function findAppBrowser(env: NodeJS.ProcessEnv): AppBrowser | undefined {
  const localData = env["LOCALAPPDATA"];
  if (!localData) return undefined;
  const folders = PROGRAM_FOLDERS.flatMap((name) => env[name] ?? []);
  const candidates = BROWSERS.flatMap(({ name, path }) =>
    folders.map((folder) => ({
      name,
      program: join(folder, path),
      profile: join(localData, "Tabext", name),
    })),
  );
  return candidates.find(({ program }) => existsSync(program));
}

/** Opens our pages: each in a window with no toolbar, or else in a tab of the user's browser. */
export class Browser {
  readonly #env: NodeJS.ProcessEnv;
  readonly #shell: Shell;

  constructor(env: NodeJS.ProcessEnv, shell: Shell) {
    this.#env = env;
    this.#shell = shell;
  }

  get hasAppWindows(): boolean {
    return findAppBrowser(this.#env) !== undefined;
  }

  async open(url: string, { width, height }: { width: number; height: number }): Promise<void> {
    const browser = findAppBrowser(this.#env);
    if (!browser) return this.#shell.open(url);
    const own = [
      `--app=${url}`,
      `--user-data-dir=${browser.profile}`,
      `--window-size=${width},${height}`,
    ];
    const child = spawn(browser.program, [...own, ...QUIET], { detached: true, stdio: "ignore" });
    child.unref();
    await once(child, "spawn");
  }
}

export function browserCapability(env: NodeJS.ProcessEnv): Capability {
  const browser = findAppBrowser(env);
  const detail = browser
    ? `The window and forms open as app windows of ${browser.name}.`
    : "Neither Edge nor Chrome is installed, so the window and forms open in tabs of your browser.";
  return { name: "Windows and forms", works: true, detail };
}
