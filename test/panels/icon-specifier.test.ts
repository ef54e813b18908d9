import fc from "fast-check";
import { expect, test } from "vitest";
import { initialsOf, parseIcon } from "../../host/panels/icons/specifier.ts";
import { lookalikesOf } from "../../host/panels/icons/symbols.ts";

test.each([
  ["Q", { type: "text", text: "Q" }],
  ["text:a:b", { type: "text", text: "a:b" }],
  ["a b", { type: "text", text: "a b" }],
  ["👩‍👩‍👧", { type: "text", text: "👩‍👩‍👧" }],
  ["iconify:mdi:home", { type: "iconify", name: "mdi:home" }],
  ["lucide:git-branch", { type: "iconify", name: "lucide:git-branch" }],
  ["symbol:trash.fill", { type: "symbol", name: "trash.fill" }],
  ["data:image/png;base64,AAAA", { type: "image", url: "data:image/png;base64,AAAA" }],
  ["data:text/html,<b>", { type: "unknown" }],
  ["https://example.com/a.png", { type: "unknown" }],
  ["file:missing.svg", { type: "unknown" }],
  ["four", { type: "unknown" }],
])("the base of %s is read, with and without modifiers", (specifier, base) => {
  expect(parseIcon(specifier)).toEqual({ base, flags: {}, amounts: {} });
  expect(parseIcon(`circle  scale=80 ${specifier}`).base).toEqual(base);
});

test("modifiers take underscores, amounts and =0, and an unknown one is passed over", () => {
  const icon = parseIcon("square filled flip_x preserve-color=0 move_y=-10 rotate=22.5 shiny T");
  expect(icon.flags).toEqual({
    square: true,
    filled: true,
    "flip-x": true,
    "preserve-color": false,
  });
  expect(icon.amounts).toEqual({ "move-y": -10, rotate: 22.5 });
  expect(icon.base).toEqual({ type: "text", text: "T" });
});

test("SVG markup keeps its spaces, and gets the namespace that an image needs", () => {
  const { url } = parseIcon('strike svg:<svg viewBox="0 0 1 1"/>').base;
  expect(decodeURIComponent(url)).toBe(
    'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>',
  );
});

test("a symbol falls back on its family, and a title on its initials", () => {
  expect(lookalikesOf("envelope.open.fill").at(-1)).toBe("lucide:mail");
  expect(["look up word", "über", "…"].map(initialsOf)).toEqual(["LU", "Ü", "?"]);
});

test("no text gives an image that is not a data URL, or an amount that is not a number", () => {
  const word = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("svg:", "\uD800", " ", "scale=", "data:"),
  );
  const isSafe = fc.property(fc.array(word), (words) => {
    const { base, amounts } = parseIcon(words.join(""));
    const isLocal = base.type !== "image" || base.url.startsWith("data:image/");
    return isLocal && Object.values(amounts).every(Number.isFinite);
  });
  fc.assert(isSafe, { seed: 1, numRuns: 500 });
});
