import { decodeText } from "@tabext/sdk";
import type { Command } from "commander";
import { buffer } from "node:stream/consumers";
import type { SelectedText } from "../../extensions/actions/selection.ts";

export interface SelectionFlags {
  text?: string | undefined;
  app?: string | undefined;
}

export function addSelectionFlags(command: Command): Command {
  return command
    .option("--text <text>", "the selection; without it, standard input is read")
    .option("--app <id>", "act as if this app were in front: a window class or a bundle id");
}

export async function readSelected({ text, app }: SelectionFlags): Promise<SelectedText> {
  return {
    text: text ?? (process.stdin.isTTY ? "" : decodeText(await buffer(process.stdin))),
    app: app === undefined ? undefined : { id: app, name: app },
    page: undefined,
    editable: true,
  };
}
