import {
  type CommandCall,
  type CommandDeclaration,
  type CommandResult,
  type PathArgument,
  TabextError,
} from "@tabext/sdk";
import * as v from "valibot";
import type { Extension } from "../extensions/extension.ts";
import { fromExtension, JsonValue } from "../extensions/from-extension.ts";
import type { GuestCallOptions } from "../extensions/frontend.ts";
import type { Registry } from "../extensions/registry.ts";
import { sdkPath } from "../os/paths.ts";

export interface ContributedCommand extends CommandDeclaration {
  extension: Extension;
}

const ResultSchema = v.optional(
  v.object({
    message: v.optional(v.string()),
    value: v.optional(JsonValue),
    failed: v.optional(v.boolean()),
  }),
  {},
);

export function listCommands(registry: Registry): ContributedCommand[] {
  return registry.extensions.flatMap((extension) =>
    extension.package.manifest.commands.map((command) => ({ ...command, extension })),
  );
}

export function findCommand(
  registry: Registry,
  identifier: string,
  id: string,
): ContributedCommand {
  const extension = registry.get(identifier);
  const command = extension.package.manifest.commands.find((each) => each.id === id);
  if (command) return { ...command, extension };
  throw new TabextError("not-found", `${extension.owner.from} has no command "${id}".`);
}

/** The last argument also stands for any further paths. */
export function pathArgumentAt(
  { cli }: CommandDeclaration,
  index: number,
): PathArgument | undefined {
  return cli?.arguments?.[index] ?? cli?.arguments?.at(-1);
}

/** The user has named these paths, which is all the consent that the command needs for them. */
async function handOverPaths(command: ContributedCommand, paths: readonly string[]): Promise<void> {
  for (const [index, path] of paths.entries()) {
    const { access = "read", remember = false } = pathArgumentAt(command, index) ?? {};
    await command.extension.grant(`files:${access}:${path}`, { remember });
  }
}

/** `paths` must be absolute, and come from the user. */
export async function runCommand(
  command: ContributedCommand,
  call: Pick<CommandCall, "from"> & Partial<Omit<CommandCall, "signal">>,
  options: GuestCallOptions = {},
): Promise<CommandResult> {
  const { from, caller, input } = call;
  const paths = (call.paths ?? []).map(sdkPath);
  await handOverPaths(command, paths);
  const params = { id: command.id, from, caller, paths, input };
  const answer = await command.extension.call("commands.run", params, {
    ...options,
    patient: true,
  });
  return fromExtension(ResultSchema, answer, `The result of "${command.title}" is not usable`);
}
