import { describe, expect, it } from "vitest";
import { inspectSelection } from "../../../host/contributions/actions/context.ts";
import { fillTitle } from "../../../host/contributions/popclip/variables.ts";
import { findAddresses } from "../../../host/engine/selection/find.ts";
import { narrow } from "../../../host/engine/selection/fit.ts";

const values = (found) => found.map(({ value }) => value);
const addressesIn = (text) => findAddresses(text, async () => {});

describe("finding addresses", () => {
  it.each([
    ["see https://example.com/a?b=c#d.", ["https://example.com/a?b=c#d"]],
    ["(https://example.com/wiki/A_(b))", ["https://example.com/wiki/A_(b)"]],
    ["[example.org](http://example.com/x), ok", ["https://example.org", "http://example.com/x"]],
    ["www.example.co.uk/path, then", ["https://www.example.co.uk/path"]],
    ["http://localhost:8080/ and http://[::1]/", ["http://localhost:8080/", "http://[::1]/"]],
    ["访问example.com吧", ["https://example.com"]],
    ["wait...example.com", ["https://example.com"]],
    ["notes.txt, 3.14, e.g. the end.It went on", []],
    ["/srv/example.com or team.info@example.com", []],
  ])("in %j gives its web addresses", async (text, expected) => {
    expect(values((await addressesIn(text)).urls)).toEqual(expected);
  });

  it("gives emails and app links with their places", async () => {
    const { emails, otherUrls } = await addressesIn(
      "<a.b+c@example.com>, mailto:d@example.org. obsidian://open",
    );
    expect(emails).toEqual([
      { value: "a.b+c@example.com", start: 1, length: 17 },
      { value: "d@example.org", start: 28, length: 13 },
    ]);
    expect(values(otherUrls)).toEqual(["obsidian://open"]);
  });

  it("pauses within a long text, and cuts no address in two", async () => {
    const text = "Read example.com/faq now. ".repeat(5000);
    let pauses = 0;
    const { urls } = await findAddresses(text, async () => pauses++);
    expect(pauses).toBeGreaterThan(5);
    expect(urls.map(({ start, length }) => text.slice(start, start + length))).toEqual(
      Array(5000).fill("example.com/faq"),
    );
  });

  it.each(["a", "a.", "a@", "a-", "a.b/", "http://a)", "a.co/("])(
    "ends on a megabyte of %s",
    async (unit) => {
      expect((await addressesIn(unit.repeat(1_000_000 / unit.length))).emails).toEqual([]);
    },
  );
});

describe("an action's requirements", () => {
  const app = { id: "Chromium", name: "chromium" };
  async function fit(text, filter, { editable = true, options = {} } = {}) {
    const facts = await inspectSelection({ text, editable, app, page: undefined });
    return narrow(
      { requirements: [], requiredApps: [], excludedApps: [], ...filter },
      facts,
      options,
    );
  }

  it.each([
    [["text"], "", undefined],
    [[], "", ""],
    [["!text", "paste"], "", ""],
    [["url"], "go to example.com now", "https://example.com"],
    [["httpurl"], "example.com example.org", undefined],
    [["httpurls"], "example.com example.org", "example.com example.org"],
    [["isurl"], " example.com\n", "https://example.com"],
    [["isurl"], "at example.com", undefined],
    [["!url"], "plain", "plain"],
    [["email"], "ask help@example.org now", "help@example.org"],
    [["path"], "/usr/../etc ", "/etc"],
    [["path"], "/no/such/path", undefined],
  ])("%j narrow %j", async (requirements, text, expected) => {
    expect(await fit(text, { requirements })).toBe(expected);
  });

  it("know whether the app takes a paste", async () => {
    expect(await fit("x", { requirements: ["cut"] }, { editable: false })).toBeUndefined();
    expect(await fit("x", { requirements: ["!paste"] }, { editable: false })).toBe("x");
  });

  it("compare options as text, split at the first equals sign", async () => {
    const options = { On: true, term: "a=b c" };
    expect(
      await fit("x", { requirements: ["option-On=1", "option-term=a=b c"] }, { options }),
    ).toBe("x");
    expect(await fit("x", { requirements: ["option-On=0"] }, { options })).toBeUndefined();
  });

  it("know an app by its window class and by its bundle identifier", async () => {
    expect(await fit("x", { requiredApps: ["com.google.Chrome"] })).toBe("x");
    expect(await fit("x", { requiredApps: ["com.apple.Safari"] })).toBeUndefined();
    expect(await fit("x", { excludedApps: ["chromium"] })).toBeUndefined();
  });

  it("are not asked of a selection past the limit", async () => {
    await expect(fit("a".repeat(4_000_001), {})).rejects.toThrow("longer than 4,000,000");
  });
});

it("a title counts the selection's words and characters", () => {
  expect(fillTitle("{popclip wordcount}w {popclip charcount}c", " one 👍 ")).toBe("2w 7c");
});
