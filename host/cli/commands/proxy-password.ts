import { withHost } from "../../app/host.ts";
import type { Command } from "../command.ts";
import { readInputText } from "../input.ts";
import { atTerminal } from "../terminal.ts";

async function run(): Promise<void> {
  if (process.stdin.isTTY) console.error("Type the password, then press Enter and Ctrl+D.");
  const password = (await readInputText()).replace(/\r?\n$/, "");
  await withHost(atTerminal(), (host) =>
    host.proxyPassword.set(host.http.proxy("https:"), password),
  );
  console.log(password === "" ? "No password is kept for a proxy." : "The password is kept.");
}

export default function define(command: Command): void {
  command
    .description("Keep the proxy's password as a secret, from standard input")
    .notes(
      `
The setting "proxy" must name its user, as in http://USER@HOST:PORT. An empty input erases it.

Example:
  tabext proxy-password < password.txt`,
    )
    .action(run);
}
