import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildScript, shellMacro } from "../../../extensions-official/macros/shell.ts";
import { callMacro } from "./call.ts";

/** `@` marks where the nested value stands. */
function scriptFor(command, value, shell?) {
  const parts = command.split(/(@)/).map((text) => {
    return text === "@" ? { text: value, isValue: true } : { text, isValue: false };
  });
  return buildScript(parts, shell);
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

describe("for PowerShell", () => {
  const scriptOf = (command) => scriptFor(command, "a", "powershell").script;

  test.each([
    ["& @", "cannot name the program"],
    ["1; . '@.ps1'", "cannot name the program"],
    ["tool --% @", "reads no variable"],
  ])("a value is refused in %j", (command, cause) => {
    expect(() => scriptOf(command)).toThrow(cause);
  });

  test("a value is refused in a here-string that reads none", () => {
    const parts = [{ text: "@'\n" }, { text: "a", isValue: true }, { text: "\n'@" }];
    expect(() => buildScript(parts, "powershell")).toThrow("reads no variable");
  });

  test("a script without values stays as it is", () => {
    const unit = fc.constantFrom("'", '"', "`a", "$(", ")", "#", "\n", "<#", "#>", "’", " ", "$a");
    const property = fc.property(fc.string({ unit }), (text) => scriptOf(text) === text);
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe("|shell=NAME", () => {
  const runScript = async (script, { shell }) => ({ exitCode: 0, stdout: `${shell}: ${script}` });
  const macro = shellMacro({ runScript }, "powershell");

  test("names the shell, when the author wrote it", async () => {
    expect(await callMacro(macro, "a | b|shell=cmd")).toBe("cmd: a | b");
    expect(await callMacro(macro, ["a ", ["|shell=cmd"]])).toMatch(/^powershell: a "/);
    await expect(callMacro(macro, "a|shell=fish")).rejects.toThrow("is none of sh, powershell");
  });
});
