import { writeSync } from "node:fs";
import { createContext } from "../../../../extensions-official/snippets/context.ts";
import { putSnippet } from "../../../../extensions-official/snippets/library/library.ts";
import { diskFiles } from "./disk.ts";

// Saves snippets one after another, and prints the id of each once its save is acknowledged.
const [dataFolder, name, count = Infinity] = process.argv.slice(2);
const notify = async (notice) => writeSync(2, notice);
const { library } = createContext({ files: diskFiles(dataFolder), ui: { notify } });

for (let number = 0; number < Number(count); number++) {
  const id = `${name}-${number}`;
  await library.update((current) => putSnippet(current, { id, key: id, expand: "x".repeat(500) }));
  writeSync(1, `${id}\n`);
}
