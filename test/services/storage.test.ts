import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { SecretStore } from "../../host/storage/secret-store.ts";
import { failing, testMachine } from "../support/resources.ts";

test("stored values outlast the isolate, and no other extension sees them", async () => {
  const { start } = testMachine();
  const first = await start();
  await first.call("storage.set", "__proto__", { list: [1, "é"] });
  await first.call("storage.set", "gone", 1);
  await first.call("storage.delete", "gone");
  first.isolate.stop();

  const again = await start();
  expect(await again.call("storage.keys")).toEqual(["__proto__"]);
  expect(await again.call("storage.get", "__proto__")).toEqual({ list: [1, "é"] });
  const other = await start([], { identifier: "com.example.other" });
  expect(await other.call("storage.get", "__proto__")).toBeUndefined();
});

test("a flood of writes all arrive, and a read sees the writes before it", async () => {
  const { run } = await testMachine().start();
  const body = `
    await Promise.all(Array.from({ length: 2000 }, (_, i) => tabext.storage.set("k" + i, i)));
    void tabext.storage.set("k0", "last");
    return [await tabext.storage.get("k0"), (await tabext.storage.keys()).length];`;
  expect(await run(body)).toEqual(["last", 2000]);
});

test("two hosts on one home see each other's writes", async () => {
  const { start } = testMachine();
  const [first, second] = [await start(), await start()];
  expect(await first.call("storage.get", "a")).toBeUndefined();
  await Promise.all([second.call("storage.set", "a", 1), first.call("storage.set", "b", 2)]);
  expect((await first.call("storage.keys")).sort()).toEqual(["a", "b"]);
});

test("a value past the quota is refused, and what was there stays", async () => {
  const { call } = await testMachine().start();
  await call("storage.set", "a", "small");
  const refused = call("storage.set", "a", "x".repeat(5_000_001));
  await expect(refused).rejects.toMatchObject(failing("limit", "5 MB"));
  expect(await call("storage.get", "a")).toBe("small");
});

test("secrets need their permission, and with no keyring lie in a file for the user alone", async () => {
  const { start } = testMachine();
  const denied = (await start()).call("secrets.get", "token");
  await expect(denied).rejects.toMatchObject(failing("denied", "the permission secrets"));

  const { call, extension } = await start(["secrets"]);
  await call("secrets.set", "token", "sésame\n");
  expect(await call("secrets.get", "token")).toBe("sésame\n");
  const file = join(extension.dataFolder, "secrets.json");
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const other = await start(["secrets"], { identifier: "com.example.other" });
  expect(await other.call("secrets.get", "token")).toBeUndefined();

  await call("secrets.delete", "token");
  expect(readFileSync(file, "utf8") + readFileSync(`${file}.last-good`)).not.toContain("sésame");
});

test("the secrets service does not reach the host's own entries", async () => {
  const { call, extension } = await testMachine().start(["secrets"]);
  await new SecretStore(() => undefined).set(extension.dataFolder, "option:key", "hidden");
  expect(await call("secrets.get", "option:key")).toBeUndefined();
});

test("each environment variable is a permission", async () => {
  vi.stubEnv("SAMPLE_TOKEN", "abc");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { call } = await testMachine().start(["env:SAMPLE_TOKEN"]);
  expect(await call("env.get", "SAMPLE_TOKEN")).toBe("abc");
  await expect(call("env.get", "PATH")).rejects.toMatchObject(failing("denied", "env:PATH"));
});
