import type { App } from "@tabext/sdk";
import { type Command, InvalidArgumentError } from "commander";

export function addAppFlag(command: Command): Command {
  const help = "act as if this app were in front: a window class or a bundle id";
  return command.option("--app <id>", help);
}

export function appNamed(id: string | undefined): App | undefined {
  return id === undefined ? undefined : { id, name: id };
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

/** Commander's parser for an ISO 8601 instant. Without a zone it is local, a bare date too. */
export function instant(text: string): Date {
  const [, day, time = "T00:00"] = /^(\d{4}-\d\d-\d\d)([T ]\d\d:\d\d.*)?$/.exec(text) ?? [];
  const date = new Date(`${day}T${time.slice(1)}`);
  // JavaScript would take 30 February for a day in March.
  const isRealDay =
    !Number.isNaN(date.getTime()) && new Date(String(day)).toISOString().startsWith(String(day));
  if (isRealDay) return date;
  throw new InvalidArgumentError("It must be an ISO date or time, such as 2026-03-09T14:05:00.");
}
