import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { os } from "../../host/os/current.ts";
import { credentialManager } from "../../host/os/win32/credentials.ts";
import { SecretStore } from "../../host/storage/secret-store.ts";
import { isWindows } from "../support/needs.ts";
import { testUser } from "../support/user.ts";

describe.runIf(isWindows)("on Windows", () => {
  test.each([5, 1920, 6000])(
    "a secret of %i bytes is whole in the Credential Manager, and goes whole",
    async (size) => {
      const { home } = testUser();
      const store = new SecretStore(credentialManager);
      const secret = "é".padEnd(size - 1, "x");
      await store.set(home, "key", secret);
      const index = readFileSync(join(home, "secrets.json"), "utf8");
      expect(index).not.toContain("xxx");
      expect(await store.get(home, "key")).toBe(secret);

      await store.eraseAll(home);
      const [{ account }] = JSON.parse(index).secrets;
      for (const item of [account, `${account}.1`, `${account}.3`]) {
        expect(await credentialManager().has(item)).toBe(false);
      }
    },
  );

  test("TABEXT_HEADLESS keeps secrets out of the Credential Manager", async () => {
    expect(await new SecretStore().describe()).toContain("TABEXT_HEADLESS is set");
  });

  test("the home is in APPDATA", async () => {
    const user = testUser();
    await user.output(["disable", "org.tabext.basics"], { env: { TABEXT_HOME: "" } });
    expect(readFileSync(join(user.env.APPDATA, "tabext", "packages.json"), "utf8")).toContain(
      "basics",
    );
  });

  test("the system's certificates are read", async () => {
    expect((await os.certificates.fromStore())[0]).toContain("BEGIN CERTIFICATE");
  });

  test("a console's folder follows its cd", async () => {
    const user = testUser();
    const project = user.folder("my projéct");
    const shell = spawn(process.env.ComSpec, ["/d", "/q"], { cwd: user.root });
    const ended = once(shell, "exit");
    onTestFinished(() => (shell.kill(), ended));
    await expect
      .poll(() => os.workingFoldersOf(shell.pid))
      .toEqual({ terminals: [user.root], own: [] });
    shell.stdin.write("cd my*\r\n");
    await expect
      .poll(async () => (await os.workingFoldersOf(shell.pid)).terminals)
      .toEqual([project]);
  });
});
