import { packArchive } from "../../packages/archive.ts";
import { describeProblem } from "../../packages/package-error.ts";
import type { Command } from "../command.ts";

async function pack(folder: string, options: { output?: string }): Promise<void> {
  const { path, manifest, files, problems } = await packArchive(folder, options.output);
  for (const problem of problems) console.error(describeProblem(problem));
  const count = files.size === 1 ? "1 file" : `${files.size} files`;
  console.log(`Packed ${manifest.name} ${manifest.version} into ${path} (${count}).`);
}

export default function define(command: Command): void {
  command
    .description("Pack a folder into a .tabext archive; the same files give the same bytes")
    .argument("<dir>", "the package's folder")
    .option("-o, --output <file>", "the archive to write (default: IDENTIFIER-VERSION.tabext)")
    .notes(
      `
Dot-files, node_modules, other archives and private keys are left out.

Example:
  tabext pack weather -o Weather.tabext`,
    )
    .action(pack);
}
