import { TabextError } from "@tabext/sdk";
import { statSync } from "node:fs";
import { startResident, untilQuit } from "../../app/resident.ts";
import type { Extension } from "../../extensions/extension.ts";
import { tabextHome } from "../../os/paths.ts";
import { DevSession, isInDevelopment } from "../../tasks/authoring/dev-session.ts";
import { refreshSdk } from "../../tasks/authoring/scaffold.ts";
import { claimHost, forgetRunning, recordRunning } from "../../tasks/running-host.ts";
import type { Command } from "../command.ts";
import { wholeNumber } from "../flags.ts";
import { say, warn } from "../output.ts";
import { atTerminal } from "../terminal.ts";

function log(extension: Extension, level: string, text: string): void {
  if (!isInDevelopment(extension)) return;
  if (level === "warn" || level === "error") warn(`[${level}] ${text}`);
  else say(`[${level}] ${text}`);
}

async function develop(folder: string, port: number, isOnlyHost: boolean): Promise<void> {
  const options = { ...atTerminal({ cwd: ".", log }), port, warn, playgroundOnly: !isOnlyHost };
  const resident = await startResident(options);
  const { host, status, url } = resident;
  const quit = untilQuit(status);
  const session = new DevSession({ ...host, say, warn }, folder);
  try {
    if (isOnlyHost) await recordRunning(host.home, url);
    await resident.ready;
    await session.start();
    const where = status.desktop && !status.outage ? "in any app" : "in the playground there";
    console.log(`Tabext is ready at ${url}\nTry it ${where}. A save reloads it; Ctrl+C stops.`);
    if (!isOnlyHost) console.log("To try it in your apps too, first quit the running Tabext.");
    await quit;
  } finally {
    await session.close();
    await resident.close();
  }
}

async function run(folder: string, { port = 0 }: { port?: number }): Promise<void> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new TabextError("not-found", `${folder} is not a folder. Make one with "tabext new".`);
  }
  await refreshSdk(folder);
  // Two hosts on one keyboard would expand everything twice.
  const isOnlyHost = await claimHost(tabextHome());
  try {
    await develop(folder, port, isOnlyHost);
  } finally {
    if (isOnlyHost) await forgetRunning(tabextHome());
  }
}

export default function define(command: Command): void {
  command
    .description("Run Tabext with an extension that you are writing, and reload it on each save")
    .argument("[dir]", "the package's folder", ".")
    .option("--port <n>", "the window's port (default: any free one)", wholeNumber(0, 65_535))
    .notes(
      `
It is not installed, and has the permissions that its config asks for. Its logs and errors are
printed here. While another Tabext is running, it works in the playground only.

Example:
  tabext dev weather`,
    )
    .action(run);
}
