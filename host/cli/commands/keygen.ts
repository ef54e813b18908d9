import { createKeyFiles } from "../../packages/key-file.ts";
import type { Command } from "../command.ts";

async function keygen({ output }: { output: string }): Promise<void> {
  const fingerprint = await createKeyFiles(output);
  console.log(`Wrote ${output}. Keep it secret and keep a copy: every update needs it.`);
  console.log(`Wrote ${output}.pub, which you can publish.`);
  console.log(`Fingerprint: ${fingerprint}`);
}

export default function define(command: Command): void {
  command
    .description("Make an Ed25519 key for signing packages")
    .requiredOption("-o, --output <key>", "the private key's file; the public one goes to KEY.pub")
    .notes("Example:\n  tabext keygen -o ~/.ssh/tabext-publisher")
    .action(keygen);
}
