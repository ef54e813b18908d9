import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { tabextHome } from "../../os/paths.ts";
import { openInHost } from "../../tasks/running-host.ts";
import type { Command } from "../command.ts";

/** Some file managers pass a URL where a path is asked for. */
function toPath(file: string): string {
  return file.startsWith("file://") ? fileURLToPath(file) : resolve(file);
}

async function open(files: string[]): Promise<void> {
  const url = await openInHost(tabextHome(), files.map(toPath));
  console.log(`Continue in Tabext's window: ${url}`);
}

export default function define(command: Command): void {
  command
    .description("Show the consent dialog for packages, as a double-click does; starts the host")
    .argument("[files...]", "packages to offer for installing")
    .notes("Example:\n  tabext open ~/Downloads/Weather.tabext")
    .action(open);
}
