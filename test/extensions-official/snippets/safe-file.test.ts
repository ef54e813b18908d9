import { join } from "node:path";
import { expect, test } from "vitest";
import { LIBRARY_FORMAT } from "../../../extensions-official/snippets/library/library-format.ts";
import { SafeFile } from "../../../extensions-official/snippets/storage/safe-file.ts";
import { testUser } from "../../support/user.ts";
import { diskFiles } from "./support/disk.ts";
import { DATA, withLibrary } from "./support/library.ts";

test("listeners hear a save once, though the watcher sees it too, and hear another's save", async () => {
  const user = testUser(withLibrary([]));
  const disk = diskFiles(join(user.home, DATA));
  const reads = [];
  let onFileChange;
  const files = {
    ...disk,
    readBytes: (path) => (reads.push(disk.readBytes(path)), reads.at(-1)),
    watch: async (_path, listener) => (onFileChange = listener),
  };
  async function watcherFires() {
    const before = reads.length;
    onFileChange();
    await expect.poll(() => reads.length).toBeGreaterThan(before);
    await reads.at(-1);
    await new Promise(setImmediate);
  }
  const library = new SafeFile(files, LIBRARY_FORMAT, async () => {});
  let heard = 0;
  library.onChange(() => void heard++);
  await library.watch();

  await library.update((old) => ({ ...old, snippets: [{ id: "a", key: "a", expand: "mine" }] }));
  await watcherFires();
  expect(heard).toBe(1);
  user.write(withLibrary([{ key: "a", expand: "theirs" }]));
  await watcherFires();
  expect(heard).toBe(2);

  // These files tell no time, so only the watcher can see a change that keeps the size.
  await library.read();
  user.write(withLibrary([{ key: "a", expand: "THEIRS" }]));
  await watcherFires();
  expect((await library.read()).snippets).toMatchObject([{ expand: "THEIRS" }]);
});
