import fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { GRACE_MS } from "../../host/controller/expander.ts";
import { directController } from "./direct.ts";
import { extension } from "./playground.ts";

const SNIPPETS = [
  { key: "sig", abbreviation: "!s", expand: "Best" },
  { key: "slow", abbreviation: "!w", expand: "{slow}" },
  { key: "form", abbreviation: "!f", expand: "Dear {fill:Name}" },
];

/** Its macro and its source each wait for a file that the test writes. */
const SLOW = extension(
  "Slow",
  {
    macros: [{ name: "slow", preview: false }],
    sources: [{ id: "late", title: "Late", scope: "late", scopedOnly: true, live: true }],
    commands: [{ id: "ping", title: "Ping", hotkey: "control option a" }],
    actions: [{ title: "Open", url: "https://example.com/***" }],
  },
  `const gate = async () => { while (!(await files.stat("$DATA/go"))) await new Promise((done) => setTimeout(done, 10)); };
  macros.register("slow", async () => (await gate(), "SLOW"));
  commands.register("ping", () => ({ message: "pong" }));
  sources.register("late", { query: async ({ query }) => {
    await gate();
    return [query.startsWith("dir/") ? { key: query, text: "<" + query + ">" } : { key: "dir/", continues: true }];
  } });`,
);

// A busy machine must not be what ends a grace.
beforeEach(() => void Object.assign(GRACE_MS, { costly: 600_000, other: 600_000 }));

async function start(settings = {}) {
  const direct = await directController({ config: { snippets: SNIPPETS, settings }, files: SLOW });
  const letFinish = () => writeFileSync(join(direct.user.folder("data/files"), "go"), "");
  return { ...direct, letFinish, shows: (text) => expect.poll(() => direct.field.text).toBe(text) };
}

test("a click on a row inserts it, and lets go of the popup's keys", async () => {
  const { type, shown, grabbed, shows } = await start();
  await type(";;sig");
  expect(grabbed()).toContain("Tab");
  await expect.poll(() => shown.popup?.view.typed).toBe("sig");
  shown.popup.click({ type: "accept", row: 0 });
  expect(shown.popup).toBeUndefined();
  await shows("Best");
  expect(grabbed()).toEqual([]);
});

test("expansions go in as they fired, and the last one's end lets go of every key", async () => {
  const { type, field, grabbed, shows, letFinish } = await start();
  await type("!w !s⏎");
  expect(field.text).toBe("!w !s");
  expect(grabbed()).toEqual(expect.arrayContaining(["Escape", "Enter"]));
  letFinish();
  await shows("SLOW Best<Enter>");
  expect(grabbed()).toEqual([]);
});

test("cancelling by the indicator leaves the text, and gives a held key back", async () => {
  const { type, shown, grabbed, shows } = await start();
  await type("!w⏎");
  await expect.poll(() => shown.progress?.title).toBe("slow");
  shown.progress.cancel();
  await shows("!w<Enter>");
  expect([shown.progress, grabbed()]).toEqual([undefined, []]);
  expect(shown.notices).toEqual([]);
});

test("once its grace is over, an expansion that was typed past is only offered", async () => {
  const { type, shown, grabbed, shows, letFinish } = await start();
  GRACE_MS.costly = 50;
  await type("!w on");
  await expect.poll(grabbed).toEqual(["Escape"]);
  letFinish();
  await expect.poll(() => shown.notices).toMatchObject([{ text: "SLOW" }]);
  await shows("!w on");
  expect(grabbed()).toEqual([]);
});

test("keys behind a Tab that turns out to continue become part of the query", async () => {
  const { type, shows, letFinish, grabbed } = await start();
  await type(";;@late d⇥x⇥");
  letFinish();
  await shows("<dir/x>");
  expect(grabbed()).toEqual([]);
});

test("no key is grabbed while a form is open, and its answer goes in", async () => {
  const { type, shown, field, grabbed, shows } = await start();
  await type("!f");
  await expect.poll(() => shown.form?.title).toBe("form");
  expect(field.grabbed).toEqual([]);
  shown.form.answer({ Name: "team" });
  await shows("Dear team");
  expect([grabbed(), field.grabbed.length > 0]).toEqual([[], true]);
});

test.each([
  ["goes in", "!s", () => {}, "Dear teamBest"],
  ["is left as typed if cancelled", "!w", ({ progress }) => progress.cancel(), "Dear team!w"],
])("after a detour from a form, what fired just behind it %s", async (_what, keys, act, text) => {
  const { type, click, setFocused, shown, grabbed, shows } = await start();
  await type([`!f${keys}`]);
  await expect.poll(() => shown.form && shown.progress).toBeDefined();
  await setFocused(false);
  click();
  act(shown);
  await setFocused(true);
  shown.form.answer({ Name: "team" });
  await shows(text);
  expect([grabbed(), shown.notices]).toEqual([[], []]);
});

test("a pause closes the popup and lets go of the hotkeys too", async () => {
  const { type, shown, field, setPaused, shows } = await start();
  const hotkeys = field.grabbed;
  await type(";;s");
  await expect.poll(() => shown.popup).toBeDefined();
  setPaused(true);
  expect([shown.popup, field.grabbed]).toEqual([undefined, []]);
  await type("!s");
  setPaused(false);
  expect(field.grabbed).toEqual(hotkeys);
  await shows(";;s!s");
});

test("when a part throws, the key reaches the app and nothing stays grabbed", async () => {
  const { type, shown, presenter, grabbed, shows } = await start();
  await type(";;sig");
  presenter.hidePopup = () => expect.unreachable("broken");
  await type("⇥");
  await shows(";;sig<Tab>");
  expect(shown.notices).toMatchObject([{ message: expect.stringContaining("broken") }]);
  expect(grabbed()).toEqual([]);
});

test.each([
  ["the bar's", {}, { bar: expect.anything(), notices: [] }],
  [
    "a command's where the bar is off",
    { bar_excluded_apps: ["playground"] },
    { notices: [{ message: "pong" }] },
  ],
])("a hotkey that two have is %s", async (_whose, settings, expected) => {
  const { press, field, shown, host } = await start(settings);
  field.selection = "text";
  await press("a", { control: true, alt: true });
  await expect.poll(() => shown).toMatchObject(expected);
  expect(host.problems.all()).toMatchObject([
    { message: expect.stringContaining("without the bar") },
  ]);
});

test("whatever was typed, a click leaves nothing on show and no key grabbed", async () => {
  const { type, click, shown, grabbed, letFinish } = await start();
  letFinish();
  const keys = fc.array(fc.constantFrom(";;", "sig", "@late ", "!s", "!w", "x", " ", ..."⇥⏎⌫↓⎋"));
  const settles = fc.asyncProperty(keys, async (typed) => {
    await type(typed.join(""));
    click();
    await expect
      .poll(() => [grabbed(), shown.popup, shown.progress])
      .toEqual([[], undefined, undefined]);
  });
  await fc.assert(settles, { seed: 15, numRuns: 60 });
});
