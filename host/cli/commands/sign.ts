import { fingerprintOf, parsePrivateKey } from "../../../signing/keys.ts";
import { signArchive } from "../../packages/archive.ts";
import { readKeyFile } from "../../packages/key-file.ts";
import type { Command } from "../command.ts";

async function sign(path: string, options: { key: string }): Promise<void> {
  const key = await readKeyFile(options.key, parsePrivateKey);
  const { name, version } = await signArchive(path, key);
  console.log(`Signed ${name} ${version} with the key ${fingerprintOf(key)}.`);
}

export default function define(command: Command): void {
  command
    .description("Sign a .tabext archive in place")
    .argument("<file>", 'an archive from "tabext pack"')
    .requiredOption("-k, --key <key>", 'a private key from "tabext keygen"')
    .notes("Example:\n  tabext sign Weather.tabext --key ~/.ssh/tabext-publisher")
    .action(sign);
}
