import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createUser } from "../../support/home.ts";
import { testUser } from "../../support/user.ts";
import { libraryOf } from "../snippets/support/library.ts";
import { BINARY_PLIST, SAMPLES } from "./samples.ts";

describe("importing a folder with an export of every tool", () => {
  const user = createUser({ "config.json": {} });
  const folder = user.folder("exports", { ...SAMPLES, "binary.plist": BINARY_PLIST });
  const fixed = ["--now", "2026-03-09T14:05:00Z", "--clipboard", "{uuid}"];
  let report;
  beforeAll(async () => (report = await user.json(["import", folder])));
  afterAll(user.remove);

  it.each([
    ["espanso", ":e2", "In Orléans on 10 March at 14:05: {uuid} {date} {{uuid}}"],
    ["TextExpander", "tte", " Café & {uuid} 5% 3/10 {time}\n"],
    ["TextExpander's CSV", "tcsv", 'Café "a,b"  Café & {uuid} 5% 3/10 {time}\n'],
    ["a spreadsheet", ";sheet", "100%d, or\n{date}; 5%%"],
    ["Raycast", "!ray", "07.04. Café M {{fill:x}}"],
    ["Alfred", "!alf.", "March 9, 2026 2026-03-12 4 {uuid}"],
    ["VS Code", ";;for", "for (i of café) {i}\n$HOME 2026 {date}"],
    ["AutoKey", "akdesk", "Café 09 Mar <b><tab> {time}"],
    ["macOS", "Omw", "On my way, café {date}"],
    ["a binary property list", "bin", "Café ☕"],
    ["TabType", "!tt", "2026-03-09 Café {date} {{shell:id}}"],
    ["psh", ";;cafe,loud", "Order a café. Loudly."],
  ])("translates the macros of %s, and keeps look-alikes as text", async (_, typed, text) => {
    expect(await user.output(["expand", typed, ...fixed])).toBe(text);
  });

  it("gives a plain VS Code prefix no abbreviation, and keeps a snippet to its app", async () => {
    expect(await user.output(["expand", "for"])).toBe("for");
    expect(await user.output(["expand", ";;only"])).toBe(";;only");
    expect(await user.output(["expand", ";;only", "--app", "editor"])).toBe("In the editor");
  });

  it("lists all that it left out, each with its reason", () => {
    expect(report.imported).toBe(16);
    expect(Object.fromEntries(report.skipped.map(({ name, reason }) => [name, reason]))).toEqual({
      ":pic": expect.stringContaining("image"),
      tjs: expect.stringContaining("JavaScript"),
      tpart: expect.stringContaining("optional section"),
      ";blank": expect.stringContaining("sheet.csv, row 3"),
      Tab: expect.stringContaining("{browser-tab}"),
      History: expect.stringContaining("history"),
      Upper: expect.stringContaining("transforms"),
      Run: expect.stringContaining("Python"),
      half: "Its “phrase” is missing.",
      both: expect.stringContaining("exactly one"),
    });
  });

  it("adds nothing a second time, also when the files are named one by one", async () => {
    const paths = Object.keys(SAMPLES).map((name) => join(folder, name));
    const again = await user.json(["import", ...paths]);
    expect(again.imported).toBe(0);
    expect(again.skipped.filter(({ reason }) => reason === "It is there already.")).toHaveLength(
      15,
    );
  });
});

it("carries over how espanso is told to insert a match", async () => {
  const user = testUser({ "config.json": {} });
  const folder = user.folder("match", {
    "base.yml": `matches:
  - { trigger: ":keys", replace: a, force_mode: keys }
  - { trigger: ":clip", replace: b, force_mode: Clipboard }
  - { trigger: ":old", replace: c, force_clipboard: true }
  - { trigger: ":off", replace: d, force_clipboard: false }
  - { trigger: ":odd", replace: e, force_mode: fast }`,
  });
  const { warnings } = await user.json(["import", folder]);
  const methods = libraryOf(user).snippets.map(({ key, insert }) => [key, insert]);
  expect(Object.fromEntries(methods)).toStrictEqual({
    keys: "type",
    clip: "paste",
    old: "paste",
    off: undefined,
    odd: undefined,
  });
  expect(warnings).toEqual([{ name: ":odd", reason: expect.stringContaining("force_mode") }]);
});
