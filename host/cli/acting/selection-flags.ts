import type { Command } from "commander";
import type { SelectedText } from "../../contributions/actions/selection.ts";
import { addAppFlag, appNamed } from "../flags.ts";
import { readInputText } from "../standard-input.ts";

export interface SelectionFlags {
  text?: string | undefined;
  app?: string | undefined;
}

export function addSelectionFlags(command: Command): Command {
  command.option("--text <text>", "the selection; without it, standard input is read");
  return addAppFlag(command);
}

export async function readSelected({ text, app }: SelectionFlags): Promise<SelectedText> {
  return {
    text: text ?? (process.stdin.isTTY ? "" : await readInputText()),
    app: appNamed(app),
    page: undefined,
    editable: true,
  };
}
