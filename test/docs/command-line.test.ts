import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { SETTING_RULES } from "../../host/config/settings.ts";
import { sourcePath } from "../../host/os/paths.ts";
import { TABEXT } from "../support/home.ts";
import { testUser } from "../support/user.ts";

const page = (name) => readFileSync(sourcePath("docs", name), "utf8");
const examples = [...page("command-line.md").matchAll(/^\$ tabext (.*)\n(.*)$/gm)];

it.each(examples.map(([, line, output]) => [line, output]))(
  "tabext %s prints what the manual shows",
  (line, output) => {
    const { env, root } = testUser();
    const script = `"$0" "$1" ${line}`;
    const options = { env, cwd: root, encoding: "utf8", stdio: "pipe" };
    expect(execFileSync("sh", ["-c", script, process.execPath, TABEXT], options)).toBe(output);
  },
);

it("has every command of --help in the manual", async () => {
  const help = await testUser().output(["--help"]);
  const commands = [...help.matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(["start", "sign", "import"]));
  const missing = commands.filter(
    (name) => name !== "help" && !page("command-line.md").includes(`\`${name}`),
  );
  expect(missing).toEqual([]);
});

it("has every setting in the manual, whose example config works", async () => {
  const manual = page("configuration.md");
  expect(Object.keys(SETTING_RULES).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  const user = testUser({ "config.json": /```jsonc\n([^]*?)```/.exec(manual)[1] });
  expect(await user.run(["expand", ";;hello"])).toEqual({
    code: 0,
    stdout: "Hello from Tabext",
    stderr: "",
  });
});
