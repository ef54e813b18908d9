import type { App } from "@tabext/sdk";
import { InvalidArgumentError } from "commander";
import type { SelectedText } from "../contributions/actions/context.ts";
import type { Command } from "./command.ts";
import { readInputText } from "./input.ts";

function addAppFlag(command: Command): Command {
  const help = "act as if this app were in front: a window class or a bundle id";
  return command.option("--app <id>", help, (id): App => ({ id, name: id }));
}

/** Makes commander's parser for a whole number in a range. */
export function wholeNumber(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${lowest} to ${highest}.`);
  };
}

/** Commander's parser for a `name=value` flag that may be repeated. */
export function collectPair(
  text: string,
  earlier?: ReadonlyMap<string, string>,
): Map<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("It must be written as name=value.");
  return new Map(earlier).set(text.slice(0, equals), text.slice(equals + 1));
}

export interface PlaceFlags {
  cwd: string;
  app?: App | undefined;
}

export function addPlaceFlags(command: Command): Command {
  command.option("--cwd <dir>", "the folder whose project to use", ".");
  return addAppFlag(command);
}

export interface SelectionFlags {
  text?: string | undefined;
  app?: App | undefined;
}

export function addSelectionFlags(command: Command): Command {
  command.option("--text <text>", "the selection; without it, standard input is read");
  return addAppFlag(command);
}

export async function readSelected({ text, app }: SelectionFlags): Promise<SelectedText> {
  return {
    text: text ?? (process.stdin.isTTY ? "" : await readInputText()),
    app,
    page: undefined,
    editable: true,
  };
}
