import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  backUpAutomatically,
  timeUntilDue,
} from "../../../extensions-official/snippets/backup/automatic-backup.ts";
import { createContext } from "../../../extensions-official/snippets/context.ts";
import { testUser } from "../../support/user.ts";
import { diskFiles } from "./support/disk.ts";
import { DATA, daysAgo, libraryOf, readHome, withLibrary } from "./support/library.ts";

const deleted_at = daysAgo(3);
const work = { id: "work", name: "Work", color: "#3b82f6" };

async function backedUp() {
  const user = testUser({
    "config.json": {
      settings: { font_size: 20, api_key: "hunter2" },
      snippets: [{ key: "file", expand: "from the file" }],
      custom_providers: [{ id: "p", label: "P", command: "echo hunter2" }],
    },
    ...withLibrary(
      [
        { key: "own", expand: "from the library", category: "work" },
        { key: "gone", expand: "deleted", deleted_at },
      ],
      [work],
    ),
  });
  const file = join(user.root, "backup.json");
  expect(await user.output(["backup", file])).toContain("Backed up 2 snippets");
  return { user, file };
}

test("a backup carries everything but secrets to another home", async () => {
  const { user, file } = await backedUp();
  expect(readFileSync(file, "utf8")).not.toContain("hunter2");
  const other = testUser();
  await other.output(["restore", file, "--yes"]);
  expect(await other.output(["expand", ";;file, ;;own"])).toBe("from the file, from the library");
  expect(libraryOf(other)).toEqual({ ...libraryOf(user), version: 2 });
  expect(JSON.parse(readHome(other, "config.json")).settings).toEqual({ font_size: 20 });
  expect(await other.output(["restore", file])).toContain("already as in the backup");
});

test("restore shows what will change, waits for consent, keeps comments and can be undone", async () => {
  const { user, file } = await backedUp();
  const config =
    '{\n  // mine\n  "snippets": [{ "key": "file", /* why */ "expand": "changed" }]\n}';
  user.write({ "config.json": config, ...withLibrary([{ key: "later", expand: "new" }]) });

  const refused = await user.run(["restore", file]);
  expect(refused.code).toBe(1);
  for (const line of ['Change snippet "file"', 'Add snippet "own"', 'Remove snippet "later"']) {
    expect(refused.stdout + refused.stderr).toContain(line);
  }
  expect(readHome(user, "config.json")).toBe(config);

  const [, undo] = /restore (\S+)$/m.exec(await user.output(["restore", file, "--yes"]));
  expect(readHome(user, "config.json")).toMatch(/mine.*why.*"expand": "from the file"/s);
  expect(libraryOf(user).snippets.at(-1)).toMatchObject({
    key: "later",
    deleted_at: expect.any(String),
  });
  await user.output(["restore", undo, "--yes"]);
  expect(await user.output(["expand", ";;file ;;later"])).toBe("changed new");
});

test("restore names the way past a broken config.json, and gives a program the file that undoes it", async () => {
  const { user, file } = await backedUp();
  user.write({ "config.json": '{ "snippets": [' });
  const refused = await user.run(["restore", file, "--yes"]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("move it away") });

  renameSync(join(user.home, "config.json"), join(user.root, "broken.json"));
  const { undo } = await user.json(["restore", file, "--yes"]);
  expect(await user.output(["expand", ";;file"])).toBe("from the file");
  await user.output(["restore", undo, "--yes"]);
  expect(readHome(user, "config.json")).not.toContain("from the file");
});

test.each([
  [
    '{"version": 1, "categories": [], "snippets": [{"key": "a", "exp',
    "Line 1: This is not valid JSON: a string is not closed",
  ],
  ['{"snippets": []}', 'has no "version"'],
  [
    '{"version": 1, "categories": [], "snippets": [], "config": {"snippets": {}}}',
    "must be a list",
  ],
  ['{"version": 3}', "newer Tabext"],
  ['{"version": 1, "categories": [], "snippets": [{"key": "a"}]}', 'Entry 1 of "snippets"'],
])("%s is neither restored nor overwritten", async (text, cause) => {
  const user = testUser(withLibrary([{ key: "own", expand: "kept" }]));
  const file = join(user.folder("files", { "given.json": text }), "given.json");
  const restore = await user.run(["restore", file, "--yes"]);
  expect(restore).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
  expect((await user.run(["backup", file])).code).toBe(1);
  expect(readFileSync(file, "utf8")).toBe(text);
  expect(libraryOf(user).snippets).toHaveLength(1);
});

test("restore does not overwrite snippets that are no list", async () => {
  const { user, file } = await backedUp();
  user.write({ "config.json": { snippets: { key: "only", expand: "here" } } });
  expect((await user.run(["restore", file, "--yes"])).code).toBe(1);
  expect(readHome(user, "config.json")).toContain("here");
});

test("what a restore deletes gets its 30 days, however old the backup's deletion is", async () => {
  const snippet = { key: "own", expand: "text", category: "work" };
  const long = { deleted_at: daysAgo(40) };
  const user = testUser(withLibrary([{ ...snippet, ...long }], [{ ...work, ...long }]));
  const file = join(user.root, "backup.json");
  await user.output(["backup", file]);
  user.write(withLibrary([snippet], [work]));

  await user.output(["restore", file, "--yes"]);
  expect(await user.output(["restore", file, "--yes"])).toContain("already as in the backup");
  const { snippets, categories } = libraryOf(user);
  expect(Date.parse(snippets[0].deleted_at)).toBeGreaterThan(Date.parse(daysAgo(1)));
  expect(categories[0].deleted_at).toBe(snippets[0].deleted_at);
});

test("a backup into a folder is timestamped, and says when config.json is left out", async () => {
  const user = testUser({ "config.json": "{ broken" });
  const folder = user.folder("backups");
  const { code, stdout, stderr } = await user.run(["backup", folder]);
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("without config.json")]);
  expect(readdirSync(folder).join()).toMatch(/^tabext-backup-\d{4}-\d\d-\d\dT[\d-]+Z\.json$/);
});

test("an automatic backup is due once its interval has passed", () => {
  const backed_up_at = "2026-01-01T00:00:00Z";
  const wait = (preferences, hours) =>
    timeUntilDue(preferences, Date.parse(backed_up_at) + hours * 3_600_000);
  expect(wait({}, 0)).toBe(0);
  expect(wait({ backed_up_at }, 23)).toBe(3_600_000);
  expect(wait({ backed_up_at, backup_frequency: "hourly" }, 1)).toBe(0);
  expect(wait({ backed_up_at }, -5)).toBe(0);
  expect(wait({ backup_frequency: "off" }, 99)).toBeUndefined();
});

test("automatic backups are made only after a change, and only the oldest of them go", async () => {
  const named = (second, suffix) => `tabext-backup-2020-01-01T00-00-${second}-000Z${suffix}.json`;
  const old = Array.from({ length: 30 }, (_, index) => named(10 + index, "-automatic"));
  const others = [named("00", ""), "notes.txt"];
  const files = [...old, ...others].map((name) => [`${DATA}/backups/${name}`, ""]);
  const user = testUser({
    ...Object.fromEntries(files),
    ...withLibrary([{ key: "a", expand: "b" }]),
  });
  const config = { get: async () => ({ userFile: {} }), getText: async () => undefined };
  const context = createContext({ files: diskFiles(join(user.home, DATA)), config });

  await backUpAutomatically(context);
  await backUpAutomatically(context);
  const kept = readdirSync(join(user.home, DATA, "backups"));
  expect(kept).toHaveLength(32);
  expect(kept).toEqual(expect.arrayContaining([...old.slice(1), ...others]));
});

test("a backup that was saved in another code page is refused with its line", async () => {
  const user = testUser();
  const text =
    '{"version": 1, "categories": [],\n"snippets": [{"key": "a", "expand": "\xcf\xf0\xe8\xe2\xe5\xf2"}]}';
  user.write({ "backup.json": Buffer.from(text, "latin1") });
  const result = await user.run(["restore", join(user.home, "backup.json"), "--yes"]);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/Line 2: .*as UTF-8/) });
});
