import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shellWord } from "../../host/base/quoting.ts";
import { TABEXT } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";

test.skipIf(lacks()).each([
  ["Ctrl+C", "\x03"],
  ["Ctrl+D", "\x04"],
])("%s at a question cancels the command", async (_name, key) => {
  const user = testUser();
  const command = [process.execPath, TABEXT, "new", "made"].map(shellWord).join(" ");
  const terminal = spawn("script", ["-qec", command, "/dev/null"], {
    cwd: user.root,
    env: user.env,
  });
  let screen = "";
  terminal.stdout.on("data", (text) => (screen += text));
  await expect.poll(() => screen).toContain("Which template?");
  terminal.stdin.write(key);
  const [code] = await once(terminal, "close");
  expect([code, existsSync(join(user.root, "made"))]).toEqual([1, false]);
  expect(screen).toContain("tabext: It was cancelled.");
});

test("a secret that is piped in from a file in UTF-16 is stored as its text", async () => {
  const user = testUser();
  const input = Buffer.from("\ufeffsample-key\r\n", "utf16le");
  await user.output(["option", "org.tabext.ai", "api_key", "-"], { input });
  const stored = readFileSync(join(user.home, "data/org.tabext.ai/secrets.json"), "utf8");
  expect(JSON.parse(stored).secrets).toMatchObject([{ value: "sample-key" }]);
});

test.skipIf(lacks())(
  "doctor tells a bubblewrap that does not run from one that is missing",
  async () => {
    const user = testUser();
    const PATH = user.folder("bin");
    async function confinement() {
      const { capabilities } = JSON.parse(
        (await user.run(["doctor", "--json"], { env: { PATH } })).stdout,
      );
      return capabilities.find(({ name }) => name === "Confinement").detail;
    }
    expect(await confinement()).toContain("apt-get install bubblewrap");
    writeFileSync(join(PATH, "bwrap"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
    expect(await confinement()).toContain("is installed, but does not run");
  },
);
