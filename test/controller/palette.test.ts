import { expect, test } from "vitest";
import { keyCombo } from "../../host/engine/input.ts";
import { directController } from "./direct.ts";
import { extension } from "./playground.ts";

const snippets = [
  { key: "harbour", expand: "1 Harbour Road" },
  { key: "hello", expand: "Hello" },
];

async function openPalette(files) {
  const direct = await directController({ config: { snippets }, files });
  await direct.press("/", { control: true, shift: true });
  await expect.poll(() => direct.shown.palette).toBeDefined();
  const send = (input) => direct.shown.palette.act({ type: "typed", input });
  return {
    ...direct,
    view: () => direct.shown.palette.view,
    write: (text) => send({ type: "text", text }),
    hit: (key, modifiers) => send({ type: "key", combo: keyCombo(key, modifiers) }),
  };
}

test("keys behind a paste follow its text, Enter too", async () => {
  const { desktop, field, write, hit } = await openPalette();
  await desktop.writeClipboard({ text: "arb" });
  write("h");
  hit("v", { control: true });
  write("our");
  hit("Enter");
  await expect.poll(() => field.text).toBe("1 Harbour Road");
});

test("a cut takes the selection to the clipboard, and the search follows", async () => {
  const { desktop, view, write, hit } = await openPalette();
  write("helloxyz");
  for (let presses = 0; presses < 3; presses++) hit("Left", { shift: true });
  hit("x", { control: true });
  await expect.poll(() => view().rows[0]?.key.text).toBe("hello");
  expect([view().field.text, (await desktop.readClipboard()).text]).toEqual(["hello", "xyz"]);
});

test("Left and Right choose a category only while the field is empty", async () => {
  const { view, write, hit } = await openPalette();
  const { category } = view();
  hit("Right");
  expect(view().category).not.toBe(category);
  write("he");
  hit("Left");
  expect(view().field).toMatchObject({ text: "he", caret: 1 });
});

test("a scope's row continues the query, what is being composed is not searched, and Escape leaves", async () => {
  const { shown, field, view, write, hit } = await openPalette();
  write("@promp");
  hit("Tab");
  await expect.poll(() => view().field.text).toBe("@prompt ");
  shown.palette.act({ type: "composing", text: "に" });
  expect([view().field.composing, view().typed]).toEqual(["に", "@prompt "]);
  hit("Escape");
  await expect.poll(() => shown.palette).toBeUndefined();
  expect(field.text).toBe("");
});

test("a key behind a Tab that waits for its source does not change what is taken", async () => {
  const files = extension(
    "Late",
    { sources: [{ id: "late", title: "Late", scope: "late", scopedOnly: true, live: true }] },
    `sources.register("late", { query: ({ query }) => [{ key: query, text: "<" + query + ">" }] });`,
  );
  const { field, write, hit } = await openPalette(files);
  write("@late sig");
  hit("Tab");
  write("x");
  await expect.poll(() => field.text).toBe("<sig>");
});
