import { execFile } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import { TABEXT } from "../support/home.ts";
import { testUser } from "../support/user.ts";

function blocksOf(page) {
  const text = readFileSync(sourcePath("docs", page), "utf8");
  const blocks = text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```$/gm);
  return Array.from(blocks, ([, language, file, code]) => ({ language, file, code }));
}

test("the tutorial works as written, from an empty folder to an installed extension", async () => {
  const user = testUser();
  const bin = user.folder("bin");
  symlinkSync(TABEXT, join(bin, "tabext"));
  const env = { ...user.env, PATH: bin + delimiter + user.env.PATH };
  let cwd = user.folder("empty");
  let printed = "";

  for (const { language, file, code } of blocksOf("tutorial.md")) {
    if (file) writeFileSync(join(cwd, file), code);
    if (language === "text") expect(printed.split("\n").at(-1)).toBe(code.trim());
    if (language !== "sh") continue;
    const { stdout } = await promisify(execFile)("sh", ["-ec", `${code}printf '\\0'; pwd`], {
      cwd,
      env,
    });
    [printed, cwd] = stdout.trimEnd().split("\0");
  }

  expect(await user.json(["list"])).toContainEqual(
    expect.objectContaining({
      identifier: "com.example.slug",
      signature: "trusted",
      permissions: ["clipboard"],
    }),
  );
});

test("the SDK page's permissions and its example test work together", async () => {
  const user = testUser();
  const [permissions, example] = blocksOf("sdk.md");
  const folder = user.folder("weather", {
    "Config.yaml": `name: Weather\nmain: main.ts\nmacros: [weather]\n${permissions.code}`,
    "main.ts": `export default { activate: ({ macros, net }) =>
      macros.register("weather", async (city) => (await net.fetch("https://api.example.com/" + city)).text()) };`,
    "main.test.ts": example.code,
  });
  expect(await user.output(["test", folder])).toContain("1 passed");
});
