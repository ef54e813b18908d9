import { expect, test } from "vitest";
import { createContext } from "../../../extensions-official/snippets/context.ts";
import { addSnippets } from "../../../extensions-official/snippets/library/add-snippets.ts";
import { testUser } from "../../support/user.ts";
import { diskFiles } from "./support/disk.ts";
import { libraryOf } from "./support/library.ts";

function emptyLibrary() {
  const notices = [];
  const ui = { notify: async (message) => void notices.push(message) };
  const context = createContext({ files: diskFiles(testUser().home), ui });
  const add = async (snippets) => (await addSnippets(context, { input: { snippets } })).value;
  const changeAll = (fields) =>
    context.library.update((library) => ({
      ...library,
      snippets: library.snippets.map((snippet) => ({ ...snippet, ...fields })),
    }));
  return { add, changeAll, notices, read: () => context.library.read() };
}

const one = { key: "one", abbreviation: " 1\t", expand: " \r\n", category: "Imported" };

test("snippets are added exactly, into one category, and bad ones are named", async () => {
  const { add, read } = emptyLibrary();
  const outcome = await add([
    one,
    { key: "bad" },
    { ...one, expand: "", category: "imported" },
    one,
  ]);
  expect(outcome).toEqual({
    added: 2,
    duplicates: [3],
    rejected: [{ index: 1, reason: expect.stringContaining("neither") }],
  });
  const { categories, snippets } = await read();
  expect(categories).toMatchObject([{ name: "Imported" }]);
  const category = categories[0].id;
  expect(snippets).toMatchObject([
    { ...one, category },
    { expand: "", category },
  ]);
});

test("a faulty insert or key_delay is named, and the snippet is added without it", async () => {
  const { add, notices, read } = emptyLibrary();
  const outcome = await add([one, { key: "odd", expand: "a", insert: "fast", keyDelay: 900 }]);
  const reasons = [
    'In the snippet "odd", "insert" must be one of auto, paste, type, so it is ignored.',
    'In the snippet "odd", "keyDelay" must be a number from 0 to 200, so it is ignored.',
  ];
  expect(outcome).toMatchObject({
    added: 2,
    warnings: reasons.map((reason) => ({ index: 1, reason })),
  });
  expect(notices).toEqual([`${reasons[0]} So it is with 1 more field.`]);
  expect((await read()).snippets[1]).toEqual({ id: expect.any(String), key: "odd", expand: "a" });
});

test("adding again adds nothing, even after an edit, but restores what was deleted", async () => {
  const { add, changeAll, read } = emptyLibrary();
  await add([one]);
  await changeAll({ expand: "edited" });
  expect(await add([one])).toMatchObject({ added: 0, duplicates: [0] });
  await changeAll({ deleted_at: new Date().toISOString() });
  expect(await add([one])).toMatchObject({ added: 1 });
  expect((await read()).snippets).toMatchObject([{ expand: "edited", deleted_at: undefined }]);
});

test("too many snippets, or too long a one, are refused", async () => {
  const { add } = emptyLibrary();
  await expect(add(Array(300_001).fill(one))).rejects.toMatchObject({ code: "limit" });
  const { rejected } = await add([
    { key: "long", expand: "x".repeat(2_000_001) },
    { key: "rich", expand: "x", html: "x".repeat(5_000_000) },
  ]);
  expect(rejected[0].reason).toContain("2,000,000 characters");
  expect(rejected[1].reason).toContain("5,000,000 characters");
});

test("Save as snippet keeps the selection as literal text, once", async () => {
  const user = testUser();
  const text = "Shrug {date} off";
  const save = () => user.run(["run", "org.tabext.snippets", "--text", text]);
  expect((await save()).stderr).toContain('Saved as the snippet "shrug-date-off"');
  expect((await save()).stderr).toContain("Already saved");
  expect(libraryOf(user).snippets).toHaveLength(1);
  expect(await user.output(["expand", ";;shrug-date-off"])).toBe(text);
});
