import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { inspectSelection } from "../../../host/contributions/actions/context.ts";
import { Recording } from "../../../host/contributions/actions/recording.ts";
import { config, withPackage } from "./support.ts";

const TEXT = '-e " & (do shell script "x") \\\n';

/** Stands in for a Mac's programs: notes its arguments and input, then runs `answer`. */
const standIn = (answer) => `#!${process.execPath}
  const fs = require("node:fs"), args = process.argv.slice(2);
  const call = { program: require("node:path").basename(process.argv[1]), args, stdin: fs.readFileSync(0, "utf8") };
  fs.appendFileSync(__dirname + "/calls", JSON.stringify(call) + "\\n");
  ${answer}`;

async function runOnStandIns(fields, answer = "", files = {}) {
  const { user, host, extension } = await withPackage({
    ...config({ after: "paste-result", ...fields }),
    ...files,
  });
  const programs = {
    osascript: standIn(answer),
    shortcuts: standIn(answer),
    osacompile: standIn(""),
  };
  const folder = user.folder("bin", programs);
  for (const name of Object.keys(programs)) chmodSync(join(folder, name), 0o755);
  vi.stubEnv("PATH", `${folder}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());

  const [action] = await host.actions.declaredBy(extension);
  const facts = await inspectSelection({ text: TEXT, editable: true });
  const stage = new Recording(host.frontend().dialogs, {
    selection: { text: TEXT },
    clipboard: "",
  });
  await host.actions.run(
    { extension, action, facts, text: TEXT },
    stage,
    new AbortController().signal,
  );
  const calls = readFileSync(join(folder, "calls"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return { calls, pasted: stage.recorded[0]?.value };
}

describe("with stand-ins for a Mac's programs", () => {
  it("an AppleScript gets the selection as one string, and its result is pasted", async () => {
    const { calls, pasted } = await runOnStandIns(
      { applescript: 'return "{popclip text}"' },
      `console.log('"a\\\\"b"')`,
    );
    expect(calls[0].stdin).toBe(`return ${JSON.stringify(TEXT)}`);
    expect(pasted).toBe('a"b');
  });

  it("a handler gets its parameters as arguments", async () => {
    const applescriptCall = {
      file: "main.applescript",
      handler: "take",
      parameters: ["text", "app name"],
    };
    const { calls } = await runOnStandIns({ applescriptCall }, "", {
      "main.applescript": "on take(a, b)\nend take",
    });
    expect(calls.map(({ program }) => program)).toEqual(["osacompile", "osascript"]);
    expect(calls[1].args.slice(-2)).toEqual([TEXT, ""]);
    expect(calls[1].stdin).toContain("take(item 2 of argv, item 3 of argv)");
  });

  it("error 502 is a settings error, and reaches JavaScript with its number", async () => {
    const raise = 'console.error("0:5: execution error: No account (502)"); process.exit(1)';
    await expect(runOnStandIns({ applescript: "x" }, raise)).rejects.toMatchObject({
      code: "settings",
      message: "No account",
    });
    const javascript =
      "return popclip.runAppleScript('x').catch((error) => `${error.errorNumber}`)";
    expect((await runOnStandIns({ javascript, entitlements: ["script"] }, raise)).pasted).toBe(
      "502",
    );
  });

  it("a Service gets the selection as JSON, and a Shortcut as a file", async () => {
    const service = await runOnStandIns({ serviceName: "Make Sticky" });
    expect(JSON.parse(service.calls[0].stdin)).toEqual({ name: "Make Sticky", text: TEXT });
    const shortcut = await runOnStandIns(
      { shortcutName: "-Mine" },
      "fs.copyFileSync(args[2], args[4])",
    );
    expect(shortcut.calls[0].args.slice(-2)).toEqual(["--", "-Mine"]);
    expect(shortcut.pasted).toBe(TEXT);
  });
});
