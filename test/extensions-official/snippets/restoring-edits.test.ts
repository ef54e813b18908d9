import fc from "fast-check";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { restoringEdits } from "../../../extensions-official/snippets/backup/restoring-edits.ts";
import { editsBetween } from "../../../extensions-official/snippets/config/config-edits.ts";
import { editConfig, textOfKey } from "../../../host/config/jsonc-edit.ts";
import { parseConfig } from "../../../host/config/jsonc.ts";

const written = (file, key) => ({ value: parse(file)[key], text: textOfKey(file, key) });

function editsFor(file, backedUp, key) {
  const saved = written(backedUp, key);
  return restoringEdits([key], written(file, key), saved, saved.value);
}

const restored = (file, backedUp, key) => editConfig(file, editsFor(file, backedUp, key));

test("entries move with their comments, and come back with theirs", async () => {
  const backedUp = `{
  "snippets": [
    // First
    { "key": "a", "expand": "1" }, // on a

    {
      "key": "b", // inside
      "expand": "2"
    },
    { "key": "c", "expand": "3" },
  ]
}`;
  const file = `{
  "snippets": [
    { "key": "c", "expand": "edited" }, // since
    // First
    { "key": "a", "expand": "1" }, // on a
  ]
}`;
  expect(await restored(file, backedUp, "snippets")).toBe(
    backedUp.replace('"3" },', '"3" }, // since'),
  );
});

test("a list in the settings keeps its comments", async () => {
  const file = '{ "settings": { "excluded_apps": [\n"Steam", // games\n"Kate"\n] } }';
  const backedUp = '{ "settings": { "excluded_apps": ["KeePassXC", "Steam"] } }';
  const result = await restored(file, backedUp, "settings");
  expect(parse(result)).toEqual(parse(backedUp));
  expect(result).toContain('"Steam" // games');
});

const gap = fc.constantFrom("", " ", "\n  ", "\n\n", " // @\n", "/* @ */", "\r\n\t// @\r\n");
const listText = (entry) =>
  fc
    .tuple(fc.array(fc.tuple(gap, entry, gap), { maxLength: 5 }), fc.boolean(), gap)
    .map(([entries, hasComma, tail]) => {
      const body = entries.map((parts) => parts.join("")).join(",");
      return `[${body}${body && hasComma ? "," : ""}${tail}]`;
    });
const snippet = fc.oneof(
  fc
    .tuple(fc.constantFrom("a", "b", "c"), gap, fc.constantFrom('"expand": "//"', '"own": [1]'))
    .map(([key, inside, field]) => `{"key": "${key}",${inside}${field}}`),
  fc.constantFrom("7", "null", '{"expand": "no key"}'),
);
const group = fc
  .tuple(fc.constantFrom("kate", "xterm"), gap, listText(snippet))
  .map(([app, inside, list]) => `{"bundle_id": "${app}",${inside}"snippets": ${list}}`);

/** Gives each comment a text of its own. */
function fileOf(list, prefix) {
  let count = 0;
  return `{\n  "app_snippets": ${list.replaceAll("@", () => `${prefix}${count++};`)}\n}`;
}

test("any list becomes the backup's, and a second restore has nothing to do", async () => {
  const list = listText(fc.oneof(group, snippet));
  const property = fc.asyncProperty(list, list, async (now, then) => {
    const [file, backedUp] = [fileOf(now, "now"), fileOf(then, "then")];
    const result = await restored(file, backedUp, "app_snippets");
    expect(parseConfig(result)).toEqual(parseConfig(backedUp));
    expect(editsFor(result, backedUp, "app_snippets")).toEqual([]);
    expect(editsFor(file, file, "app_snippets")).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("every comment between entries, the file's or the backup's, is there once", async () => {
  const list = listText(
    fc.constantFrom('{"key": "a"}', '{"key": "a", "x": 1}', '{"key": "b"}', "7"),
  );
  const commentsOf = (text) => text.match(/(now|then)\d+;/g)?.sort() ?? [];
  const property = fc.asyncProperty(list, list, async (now, then) => {
    const [file, backedUp] = [fileOf(now, "now"), fileOf(then, "then")];
    const result = await restored(file, backedUp, "app_snippets");
    expect(commentsOf(result)).toEqual(commentsOf(file + backedUp));
    const undone = await restored(result, file, "app_snippets");
    expect(commentsOf(undone)).toEqual(commentsOf(result));
  });
  await fc.assert(property, { seed: 2, numRuns: 500 });
});

test("a thousand edits that arrive at once leave a list its comments", async () => {
  const lines = Array.from(
    { length: 1000 },
    (_, n) => `{ "key": "k${n}", "expand": "old" }, // why`,
  );
  const file = `{ "snippets": [\n${lines.join("\n")}\n] }`;
  const wanted = file.replaceAll("old", "new");
  const edits = editsBetween(["snippets"], parse(file).snippets, parse(wanted).snippets);
  expect(await editConfig(file, edits)).toBe(wanted);
});
