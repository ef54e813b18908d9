import { spawnSync } from "node:child_process";
import {
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { expect, it } from "vitest";
import { StoredFile } from "../../host/storage/stored-file.ts";
import { temporaryName } from "../../host/storage/temporary-files.ts";
import { testUser } from "../support/user.ts";

function counter() {
  const { home } = testUser();
  const damage = [];
  const format = {
    version: 1,
    schema: v.object({ count: v.number() }),
    empty: () => ({ count: 0 }),
    onDamage: (problem) => damage.push(problem),
  };
  const path = join(home, "count.json");
  return { home, path, damage, open: () => new StoredFile(path, format) };
}

it("loses no change when many writers update at once", async () => {
  const { open, home } = counter();
  await Promise.all(Array.from({ length: 20 }, () => open().update((data) => void data.count++)));
  expect(await open().read()).toEqual({ count: 20 });
  expect(readdirSync(home).sort()).toEqual(["count.json", "count.json.last-good"]);
});

it("sets a damaged file aside, and goes on from the last good copy", async () => {
  const { open, path, home, damage } = counter();
  await open().update((data) => void (data.count = 7));
  writeFileSync(path, '{"version": 1, "cou');
  expect(await open().read()).toEqual({ count: 7 });
  const aside = readdirSync(home).find((name) => name.includes("damaged"));
  expect(readFileSync(join(home, aside), "utf8")).toBe('{"version": 1, "cou');
  expect(damage[0].message).toContain(aside);
});

it("removes what a killed writer left long ago, and nothing else", async () => {
  const { open, home } = counter();
  const [old, fresh, foreign] = [".a.tabext-0123abcd.tmp", ".b.tabext-0123abcd.tmp", ".c.tmp"];
  for (const name of [old, fresh, foreign]) writeFileSync(join(home, name), "");
  for (const name of [old, foreign]) utimesSync(join(home, name), 0, 0);
  await open().update(() => {});
  expect(
    readdirSync(home)
      .filter((name) => name.endsWith(".tmp"))
      .sort(),
  ).toEqual([fresh, foreign]);
});

it("removes at once what a writer left that has ended, and not what a running one has", async () => {
  const { open, home } = counter();
  const running = temporaryName();
  const ended = running.replace(`-${process.pid}-`, `-${spawnSync("true").pid}-`);
  const elsewhere = ended.replace(/-[0-9a-f]{8}-/, "-00000000-");
  for (const name of [running, ended, elsewhere]) writeFileSync(join(home, name), "");
  await open().update(() => {});
  const left = readdirSync(home).filter((name) => name.endsWith(".tmp"));
  expect(left.sort()).toEqual([elsewhere, running]);
});

it("never replaces a link whose target is missing", async () => {
  const { open, path, home } = counter();
  symlinkSync(join(home, "unmounted/file.json"), path);
  await expect(open().update(() => {})).rejects.toThrow(/is a link to .*unmounted/);
  expect(readlinkSync(path)).toContain("unmounted");
});

it("never overwrites what a newer version wrote", async () => {
  const { open, path } = counter();
  writeFileSync(path, '{"version": 2}');
  await expect(open().update(() => {})).rejects.toThrow(/newer Tabext/);
  expect(readFileSync(path, "utf8")).toBe('{"version": 2}');
});
