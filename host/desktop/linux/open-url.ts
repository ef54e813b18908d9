import { spawn } from "node:child_process";
import { once } from "node:events";
import { within } from "../../base/time-limits.ts";
import { schemeOf } from "../../base/urls.ts";
import { findProgram } from "../../os/programs.ts";
import type { Capability } from "../desktop.ts";

/** xdg-open fails at once, or else may last as long as the app that it started. */
const FAILURE_WINDOW_MS = 500;

export async function openUrl(url: string, env: NodeJS.ProcessEnv): Promise<void> {
  const scheme = schemeOf(url);
  const opener = findProgram("xdg-open", env["PATH"]);
  if (!opener) throw new Error(NO_OPENER);
  const child = spawn(opener, [url], { env, detached: true, stdio: "ignore" });
  child.unref();
  const [code] = (await within(FAILURE_WINDOW_MS, once(child, "exit"))) ?? [];
  if (code) throw new Error(`No app opened this ${scheme} link (xdg-open gave ${code}).`);
}

const NO_OPENER = "xdg-open is missing. Run: sudo apt-get install xdg-utils";

export function describeLinks(env: NodeJS.ProcessEnv): Capability {
  const works = findProgram("xdg-open", env["PATH"]) !== undefined;
  return { name: "Opening links", works, detail: works ? "Through xdg-open." : NO_OPENER };
}
