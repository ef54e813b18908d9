import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildScript } from "../../../extensions-official/macros/shell.ts";

/** `@` marks where the nested value stands. */
function scriptFor(command, value) {
  const parts = command.split(/(@)/).map((text) => {
    return text === "@" ? { text: value, isValue: true } : { text, isValue: false };
  });
  return buildScript(parts);
}

const AWKWARD = `a  'b' "c" $(echo x) \`echo y\` $HOME * ; \\ | é\nEND\nz`;

const QUOTINGS = [
  ["printf %s @", "@"],
  ["printf %s '<@>'", "<@>"],
  ['printf %s "<@>"', "<@>"],
  [`printf %s "it's @"`, "it's @"],
  [`printf %s '"@'`, '"@'],
  ["printf %s \\'@", "'@"],
  ['printf %s "$@"', "$@"],
  ["printf %s $@", "$@"],
  ['printf %s "\\@"', "\\@"],
  ['printf %s "$(printf %s @)."', "@."],
  [`printf %s "$(printf %s '@.')"`, "@."],
  ['printf %s "`printf %s @.`"', "@."],
  ["# it's a comment\nprintf %s @", "@"],
  ['X=@; export Y="@"; printf %s "$X$Y"', "@@"],
  ["cat <<END\nit's @\nEND\nprintf %s '@'", "it's @\n@"],
  ["printf %s $((1 + (2))) @ 2>&1 @", "3@@"],
];

// macOS's sh is bash.
describe.each(["sh", "bash"])("in %s", (shell) => {
  function run(command, value) {
    const { script, env } = scriptFor(command, value);
    return execFileSync(shell, ["-c", script], { env: { ...process.env, ...env } }).toString();
  }

  test.each(QUOTINGS)("a value stays one word of data in %j", (command, output) => {
    expect(run(command, AWKWARD)).toBe(output.replaceAll("@", () => AWKWARD));
  });

  test("any value comes out as it went in", () => {
    const property = fc.property(fc.constantFrom(...QUOTINGS), fc.string(), (quoting, value) => {
      expect(run(quoting[0], value)).toBe(quoting[1].replaceAll("@", () => value));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("a whole number may stand in arithmetic", () => {
    expect(run("echo $((@ * 2))", "21")).toBe("42\n");
  });
});

test.each(
  [
    ["echo $((@ * 2))", "a[$(echo 1)]", /whole number/],
    ["echo ${PATH:@}", "a[$(echo 1)]", /whole number/],
    ["@", "date", /cannot name the program/],
    ["true && A=1 '@' x", "date", /cannot name the program/],
    ["echo $(@)", "date", /cannot name the program/],
    ["cat <<'END'\n@\nEND", "x", /quoted here-document/],
    ["cat <<'THE-END'\n@\nTHE-END", "x", /quoted here-document/],
    ["echo @", "a\0b", /NUL/],
    ["echo @", "x".repeat(120_001), /at most 120,000 bytes/],
  ].map(([command, value, message]) => ({ command, value, message })),
)("$command refuses a value that cannot be data there", ({ command, value, message }) =>
  expect(() => scriptFor(command, value)).toThrow(message),
);
