import { type Resident, startResident, untilQuit } from "../../app/resident.ts";
import { tabextHome } from "../../os/paths.ts";
import { forgetRunning, handOver, recordRunning } from "../../tasks/running-host.ts";
import type { Command } from "../command.ts";
import { wholeNumber } from "../flags.ts";
import { warn } from "../output.ts";
import { atTerminal } from "../terminal.ts";

async function greet({ host, status, url }: Resident): Promise<void> {
  console.log(`Tabext is ready at ${url}`);
  const where = status.outage === undefined ? "in any app" : "in the playground there";
  console.log(`Type ${host.configuration.trigger}date ${where}, and press Tab. Ctrl+C stops it.`);

  const lacking = status.outage === undefined ? await status.desktop?.capabilities() : [];
  for (const { works, detail } of lacking ?? []) if (!works) warn(`warning: ${detail}`);
}

async function run({ port = 0 }: { port?: number }): Promise<void> {
  const home = tabextHome();
  const running = await handOver(home);
  if (running !== undefined) {
    return console.log(`Tabext is running already, and ready at ${running}`);
  }

  try {
    const resident = await startResident({
      ...atTerminal({ cwd: "." }),
      port,
      warn,
    });
    const { status, url, ready, close } = resident;
    const quit = untilQuit(status);
    await recordRunning(home, url);
    await Promise.race([quit, ready.then(() => greet(resident))]);
    await quit;
    await close();
  } finally {
    await forgetRunning(home);
  }
}

export default function define(command: Command): void {
  command
    .description("Run Tabext. If it is running already, open its window")
    .option(
      "--port <n>",
      "the window's port on this machine (default: any free one)",
      wholeNumber(0, 65_535),
    )
    .action(run);
}
