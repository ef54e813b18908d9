// The script through which Windows starts Tabext. Node is a console program, so Windows opens a
// console for it. This starts Tabext apart from that console and ends at once, which closes it.
import { homedir } from "node:os";
import { join } from "node:path";
import { buildPath, tabextHome } from "../paths.ts";

/** Not in the home, which may roam to a computer where Tabext lies elsewhere. */
export function launcherPath(): string {
  const local = process.env["LOCALAPPDATA"] || join(homedir(), "AppData", "Local");
  return join(local, "tabext", "launch.mjs");
}

/** The line that names this copy of Tabext. */
export function programLine(): string {
  return `const program = ${JSON.stringify(buildPath("..", "host", "cli", "bin.mjs"))};`;
}

export function launcherScript(): string {
  // Explorer does not have the TABEXT_HOME of the terminal that ran setup.
  const variables = process.env["TABEXT_HOME"] ? { TABEXT_HOME: tabextHome() } : {};
  return `// Written by "tabext setup".
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";

${programLine()}
if (existsSync(program)) {
  const env = { ...process.env, ...${JSON.stringify(variables)} };
  const options = { cwd: homedir(), env, detached: true, stdio: "ignore" };
  spawn(process.execPath, [program, ...process.argv.slice(2)], options).unref();
} else {
  console.error(\`Tabext cannot start: \${program} is gone. Run "tabext setup" again.\`);
  // Keeps the message on the screen until Enter is pressed.
  process.stdin.once("data", () => process.exit(1));
}
`;
}

export function launcherCommand(args: string): string {
  return `"${process.execPath}" "${launcherPath()}" ${args}`;
}
