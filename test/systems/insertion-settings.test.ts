import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/home.ts";
import { until } from "../support/x11.ts";
import { lacksApps, useDesk } from "./desk.ts";

const TRY_MS = 10_000;

const snippets = [
  { key: "typed", abbreviation: "qty", expand: "One\nTwo", insert: "type" },
  { key: "foreign", abbreviation: "qfo", expand: "世界", insert: "type" },
  { key: "pasted", abbreviation: "qpa", expand: "One", insert: "paste" },
  { key: "slow", abbreviation: "qsl", expand: "12345", insert: "type", key_delay: 100 },
];

/** The page notes how its text came. */
const html = `<textarea id="field" onpaste="events.push(['paste'])"
  onkeydown="events.push([(event.shiftKey ? '+' : '') + event.key, event.timeStamp])"
  onfocus="events = []"></textarea><input id="other">`;

describe.skipIf(lacksApps)("the settings for inserting", () => {
  const desk = useDesk((screen) => screen.openChromium({ html }), {
    snippets,
    settings: { insert: "paste", app_insertion: { Chromium: { insert: "type" } } },
  });

  async function eventsOf(keys, expected) {
    await desk.app.focus("#other");
    await desk.gives(keys, expected, { field: desk.app.field("#field") });
    return desk.app.evaluate("#field", () => window.events);
  }
  const namesOf = async (...drill) => (await eventsOf(...drill)).map(([name]) => name);

  test("an app's entry wins over the setting for all apps", async () => {
    expect(await namesOf("qem", "dana@example")).not.toContain("paste");
  });

  test("a snippet's own way wins over the app's", async () => {
    expect(await namesOf("qpa", "One")).toContain("paste");
  });

  test("a typed line break is Shift+Enter, which sends no message", async () => {
    const names = await namesOf("qty", "One\nTwo");
    expect(names.filter((name) => /Enter|paste/.test(name))).toEqual(["+Enter"]);
  });

  test("what the layout lacks is pasted all the same", async () => {
    expect(await namesOf("qfo", "世界")).toContain("paste");
  });

  test("key_delay is the least gap between keys", async () => {
    const times = (await eventsOf("qsl", "12345")).slice(-5).map(([, time]) => time);
    const gaps = times.slice(1).map((time, index) => time - times[index]);
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(95);
  });

  test("a change to the config applies to the next expansion", async () => {
    const snippet = { key: "new", abbreviation: "qnew", expand: "New" };
    writeFiles(desk.user.home, { "config.json": { snippets: [snippet] } });
    const field = desk.app.field("#field");
    // Each try gets its time, since emptying the field in mid-edit would hold up the next.
    async function expands() {
      await field.enter();
      await desk.screen.type("qnew", 60);
      return until(async () => (await field.text()) === "New", "it", TRY_MS).catch(() => false);
    }
    await expect.poll(expands).toBe(true);
    expect(await namesOf("qnew", "New")).toContain("paste");
  });
});
