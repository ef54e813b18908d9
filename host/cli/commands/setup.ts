import { setUpDesktop } from "../../desktop/current.ts";
import { os } from "../../os/current.ts";
import { writeAtomically } from "../../storage/atomic-write.ts";
import type { Command } from "../command.ts";

async function setup(options: { undo?: boolean; autostart: boolean }): Promise<void> {
  const system = await os.setup(writeAtomically);
  if (options.undo) {
    await system.setFileTypes(false);
    await system.setStartAtLogin(false);
    console.log("Tabext no longer opens package files or starts at login.");
    for (const line of await setUpDesktop(false)) console.log(line);
    return;
  }
  await system.setFileTypes(true);
  console.log("Tabext now opens .tabext, .popclipext, .popclipextz and .popcliptxt files.");
  await system.setStartAtLogin(options.autostart);
  if (options.autostart) console.log("Tabext now starts at login.");
  for (const line of await setUpDesktop(true)) console.log(line);
}

export default function define(command: Command): void {
  command
    .description("Open packages by double-click, start at login, and join GNOME or KDE on Wayland")
    .option("--no-autostart", "do not start at login")
    .option("--undo", "remove all that setup added")
    .notes("Examples:\n  tabext setup\n  tabext setup --undo")
    .action(setup);
}
