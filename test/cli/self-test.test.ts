import { describe, expect, onTestFinished, test } from "vitest";
import { lacks } from "../support/needs.ts";
import { withoutKeyring } from "../support/no-keyring.ts";
import { testUser } from "../support/user.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";

async function selfTest(env) {
  const user = testUser();
  const options = { env: { ...env, ...withoutKeyring(user) } };
  const { code, stdout } = await user.run(["doctor", "--self-test", "--json"], options);
  const { capabilities } = JSON.parse(stdout);
  const tried = capabilities.slice(capabilities.findIndex(({ name }) => name === "Setup") + 1);
  return { code, tried, failed: tried.filter(({ works }) => !works) };
}

describe.skipIf(lacks(...SCREEN_PACKAGES))("doctor --self-test on X11", () => {
  test("every trial passes, and the clipboard is as it was", async () => {
    const screen = await startScreen();
    onTestFinished(() => screen.stop());
    await screen.copy("mine");
    const { code, tried, failed } = await selfTest(screen.env);
    expect(failed).toEqual([]);
    expect(tried).toHaveLength(9);
    expect(code).toBe(0);
    expect(await screen.clipboard()).toBe("mine");
  });

  test("without accessibility, just the trials that need it fail", async () => {
    const screen = await startScreen();
    onTestFinished(() => screen.stop());
    const { code, failed } = await selfTest({ ...screen.env, NO_AT_BRIDGE: "1" });
    expect(failed.map(({ name }) => name)).toEqual([
      "Caret",
      "Field and selection",
      "Password fields",
    ]);
    expect(code).toBe(1);
  });

  test("with no display it says so, and fails", async () => {
    const { code, failed } = await selfTest({});
    expect(failed).toMatchObject([
      { name: "Self-test", detail: expect.stringMatching(/no display/) },
    ]);
    expect(code).toBe(1);
  });
});
