import { TabextError } from "@tabext/sdk";
import type { Command } from "commander";
import { spawn } from "node:child_process";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { buildPath, tabextHome } from "../../os/paths.ts";
import { openInRunningHost } from "../../tasks/running-host.ts";

const START_TIMEOUT_MS = 60_000;
const RETRY_MS = 100;

/** Starts a host that outlives this command, and hands it the files. Gives its address. */
async function openInNewHost(home: string, paths: string[]): Promise<string> {
  const host = spawn(process.execPath, [buildPath("host", "tabext.js"), "start"], {
    cwd: homedir(),
    env: { ...process.env, TABEXT_HOME: home },
    detached: true,
    stdio: "ignore",
  });
  host.unref();
  const deadline = Date.now() + START_TIMEOUT_MS;
  // An exit with 0 means that another host won the race, and that one will do.
  while (Date.now() < deadline && !host.exitCode) {
    await setTimeout(RETRY_MS);
    const url = await openInRunningHost(home, paths);
    if (url !== undefined) return url;
  }
  throw new TabextError("unavailable", 'Tabext did not start. Run "tabext start" to see why.');
}

/** Some file managers pass a URL where a path is asked for. */
function toPath(file: string): string {
  return file.startsWith("file://") ? fileURLToPath(file) : resolve(file);
}

async function open(files: string[]): Promise<void> {
  const [home, paths] = [tabextHome(), files.map(toPath)];
  const url = (await openInRunningHost(home, paths)) ?? (await openInNewHost(home, paths));
  console.log(`Continue in Tabext's window: ${url}`);
}

export default function define(command: Command): void {
  command
    .description("Show the consent dialog for packages, as a double-click does; starts the host")
    .argument("[files...]", "packages to offer for installing")
    .addHelpText("after", "\nExample:\n  tabext open ~/Downloads/Weather.tabext")
    .action(open);
}
