import { describe, expect, it } from "vitest";
import { buildPath } from "../../host/os/paths.ts";
import { withPackage } from "../contributions/actions/support.ts";

async function expectEffects(pack, cases) {
  const { run } = await withPackage({}, { path: buildPath("contrib", `${pack}.tabext`) });
  for (const [action, text, expected] of cases) {
    expect
      .soft((await run(text, { action, html: "<h1>Title</h1>" })).at(-1), action)
      .toBe(expected);
  }
}

describe("the bundled actions", () => {
  it("transform text", () =>
    expectEffects("text-tools", [
      ["upper", "größe", "paste: GRÖSSE"],
      ["title", "it's éASY-going", "paste: It's Éasy-Going"],
      ["unwrap", "one\n two\n\nthree\n- four", "paste: one two\n\nthree\n- four"],
      [
        "json",
        '{"id":12345678901234567890,"a":[{},"x,:"]}',
        'paste: {\n  "id": 12345678901234567890,\n  "a": [\n    {},\n    "x,:"\n  ]\n}',
      ],
      [
        "clean-link",
        "https://example.com/?utm_source=x&q=a%20b&fbclid=1#top",
        "paste: https://example.com/?q=a%20b#top",
      ],
      ["markdown", "Title", "copy: # Title"],
    ]));

  it("run shell programs", () =>
    expectEffects("shell-tools", [
      ["sort", "b\na\nb", "paste: a\nb\nb"],
      ["unique", "b\na\nb", "paste: b\na"],
      ["count", "one two\nthree", "show: Words: 3, lines: 2"],
    ]));
});
