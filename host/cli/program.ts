import { codeOf } from "@tabext/sdk";
import { CommanderError } from "commander";
import packageJson from "../../package.json" with { type: "json" };
import { plainMessageOf } from "../os/file-errors.ts";
import { Command } from "./command.ts";

/** A file in `commands/`: it describes its command and sets the action. */
interface CommandModule {
  default(command: Command): void;
}

/** In the order of `--help`. */
const COMMAND_GROUPS: Record<string, readonly string[]> = {
  "Running:": [
    "start",
    "expand",
    "complete",
    "actions",
    "run",
    "setup",
    "proxy-password",
    "doctor",
  ],
  "Extensions:": [
    "list",
    "install",
    "open",
    "uninstall",
    "enable",
    "disable",
    "option",
    "permissions",
  ],
  "Trust:": ["trust", "untrust", "verify"],
  "Authoring:": ["new", "dev", "test", "check", "pack", "keygen", "sign", "conformance"],
};

async function addCommand(program: Command, name: string, group: string): Promise<void> {
  const module: CommandModule = await import(`./commands/${name}.ts`);
  module.default(program.command(name).helpGroup(group));
}

async function createProgram(calledName: string | undefined): Promise<Command> {
  const program = new Command("tabext")
    .description(packageJson.description)
    .version(packageJson.version)
    .showHelpAfterError("Add --help to see how it is called.")
    .exitOverride();

  const all = Object.entries(COMMAND_GROUPS).flatMap(([group, names]) =>
    names.map((name) => ({ name, group })),
  );
  // Loading only the command that was called keeps a cold start short.
  const called = all.filter(({ name }) => name === calledName);
  for (const { name, group } of called.length > 0 ? called : all) {
    await addCommand(program, name, group);
  }
  if (called.length === 0 && calledName !== "--version") {
    const { addContributedCommands } = await import("./contributed-commands.ts");
    await addContributedCommands(program);
  }
  return program;
}

/** A reader such as `head` may stop early. The command still does all its work. */
function ignoreClosedPipe(error: unknown): void {
  if (codeOf(error) !== "EPIPE") throw error;
}

/** Sets the exit code: 0 for success, 1 for a failure, 2 for a wrong call. */
export async function runProgram(args: readonly string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", ignoreClosedPipe);
  try {
    const program = await createProgram(args[0]);
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    console.error(`tabext: ${plainMessageOf(error)}`);
    process.exitCode = 1;
  }
}
