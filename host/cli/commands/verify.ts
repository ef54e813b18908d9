import { verifyFiles } from "../../../signing/signature.ts";
import { publisherOf, signatureState } from "../../../signing/trust.ts";
import { openInstalled } from "../../app/installed.ts";
import { readSource } from "../../packages/source.ts";
import type { Command } from "../command.ts";
import { printJson, say } from "../output.ts";

async function verify(path: string, options: { json?: boolean }): Promise<void> {
  const verification = verifyFiles((await readSource(path)).files);
  const signature = signatureState(verification, await openInstalled().store.trust());
  const publisher = publisherOf(verification) ?? null;
  const reason = verification.state === "invalid" ? verification.reason : null;
  if (verification.state !== "valid") process.exitCode = 1;
  if (options.json) {
    printJson({ path, signature, publisher, reason });
    return;
  }
  const messages = {
    trusted: `The signature is valid, by the trusted key ${publisher}.`,
    untrusted: `The signature is valid, by the untrusted key ${publisher}.`,
    unsigned: "The package is unsigned.",
    invalid: `The signature is invalid: ${reason}.`,
  };
  say(`${path}: ${messages[signature]}`);
}

export default function define(command: Command): void {
  command
    .description("Check a package's signature, and show whose it is")
    .argument("<file>", "an archive or a folder")
    .option("--json", "print the result as JSON")
    .notes(
      `
Exits with 1 when the package is unsigned or its signature is invalid.

Example:
  tabext verify Weather.tabext`,
    )
    .action(verify);
}
