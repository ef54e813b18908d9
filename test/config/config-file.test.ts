import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Configuration } from "../../host/config/configuration.ts";
import { testUser } from "../support/user.ts";

async function open(
  content,
  user = testUser(content === undefined ? {} : { "config.json": content }),
) {
  const configuration = new Configuration(user.home);
  onTestFinished(() => configuration.close());
  await configuration.reload();
  return { user, configuration, path: join(user.home, "config.json") };
}

describe("config.json", () => {
  const clean = '{\n  "trigger": "é€",\n  "settings": { "popup_position": "top-left" }\n}\n';

  it.each([
    ["a byte-order mark", `\ufeff${clean}`],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["UTF-16 with no mark, big-endian", Buffer.from(clean, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(clean.replace("€", "\x80"), "latin1")],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["comments and trailing commas", `// mine\n${clean.replace('" }', '", /* x */ },')}`],
    [
      "other letter case",
      clean
        .replace("trigger", "Trigger")
        .replace("popup_position", "Popup_Position")
        .replace("top-left", "TopLeft"),
    ],
  ])("reads the same with %s", async (_title, content) => {
    const { configuration } = await open(content);
    expect([configuration.trigger, configuration.settings.popup_position]).toEqual([
      "é€",
      "top-left",
    ]);
    expect(configuration.problems).toEqual([]);
  });

  it.each([
    ['{\n  "a": 1\n  "b": 2\n}', 3, /comma is missing/],
    ['{\n  "a": "C:\\Users"\n}', 2, /backslash/],
    ["{\n  “a”: 1\n}", 2, /straight double quotes/],
    ["[]", 1, /one object/],
    ['{\n "settings": {\n  "font_size": "big" } }', 3, /"font_size" must be a number from 8 to 48/],
    ['{\n "trigger": "" }', 2, /1 to 8 characters/],
    [`{"a":${"[".repeat(200_000)}`, 1, /nested too deeply: the limit is 200/],
    [`{"a":\n[${"0,".repeat(2_000_000)}0]}`, 2, /limit of 2,000,000 values/],
  ])("names the line and the cause of fault %#", async (content, line, message) => {
    const { configuration, path } = await open(content);
    expect(configuration.problems).toMatchObject([
      { file: path, line, message: expect.stringMatching(message) },
    ]);
  });

  it("is refused when one stray byte would garble the rest", async () => {
    const { configuration } = await open(
      Buffer.concat([Buffer.from('{"a": "Café",\n"b": "'), Buffer.from([0xe9, 34, 125])]),
    );
    expect(configuration.problems[0].message).toMatch(/Line 2 has a byte that is not UTF-8/);
  });

  it("takes a number or a flag in quotes", async () => {
    const { configuration } = await open({ settings: { font_size: "18", statistics: "False" } });
    expect(configuration.settings).toMatchObject({ font_size: 18, statistics: false });
  });

  it("counts no bracket in a text or a comment towards its depth", async () => {
    const brackets = "[".repeat(300);
    const { configuration } = await open(
      `{"_": "\\"${brackets}", /* ${brackets} */ // ${brackets}\n}`,
    );
    expect(configuration.problems).toEqual([]);
  });

  it("is refused past its size limit", async () => {
    const { configuration } = await open(" ".repeat(33 * 2 ** 20));
    expect(configuration.problems[0].message).toMatch(/limit of 32 MB/);
  });

  it("keeps its last good content through a broken save and a restart, until it is deleted", async () => {
    const { user, path } = await open('{"trigger": "//"}');
    for (const broken of ['{"trigger": ', ""]) {
      writeFileSync(path, broken);
      const { configuration } = await open(undefined, user);
      expect(configuration.trigger).toBe("//");
      expect(configuration.problems[0].message).toMatch(/last good version/);
    }
    rmSync(path);
    expect((await open(undefined, user)).configuration.trigger).toBe(";;");
  });

  it("reloads on a save in place, through a rename, and behind a link", async () => {
    const { user, configuration, path } = await open(undefined);
    configuration.watch();
    const saved = async (trigger, save) => {
      save(JSON.stringify({ trigger }));
      await expect.poll(() => configuration.trigger).toBe(trigger);
    };
    const throughRename = (target) => (text) => {
      writeFileSync(`${target}~`, text);
      renameSync(`${target}~`, target);
    };
    const linked = join(user.root, "dotfiles", "tabext.json");
    await saved("a", (text) => writeFileSync(path, text));
    await saved("b", throughRename(path));
    await saved("c", throughRename(path));
    await saved("d", (text) => {
      mkdirSync(join(user.root, "dotfiles"));
      writeFileSync(linked, text);
      rmSync(path);
      symlinkSync(linked, path);
    });
    await saved("e", throughRename(linked));
  });

  it("is not edited while it is broken", async () => {
    const { configuration, path } = await open("{ broken");
    await expect(configuration.edit([{ path: ["trigger"], value: "//" }])).rejects.toThrow(
      /Mend it first/,
    );
    expect(readFileSync(path, "utf8")).toBe("{ broken");
  });
});

it("an extension keeps a setting whose name the host took later", async () => {
  const { configuration } = await open({ settings: { insert: "below", key_delay: 5 } });
  configuration.declare([{ name: "insert", default: "above" }]);
  await configuration.reload();
  expect(configuration.problems).toEqual([]);
  expect(configuration.settings.insert).toBe("below");
  expect(configuration.insertion).toMatchObject({ insert: "auto", key_delay: 5 });
});

describe("a project's file", () => {
  it("merges field by field, and cannot set what is global", async () => {
    const { user, configuration } = await open({
      settings: { scan_depth: 2, case_sensitive: true, ignore_patterns: ["a"] },
    });
    configuration.declare([
      { name: "scan_depth", default: 5, project: true },
      { name: "ignore_patterns", default: [], project: true },
    ]);
    const project = {
      trigger: "e",
      settings: { scan_depth: 9, ignore_patterns: ["b"], font_size: 30 },
    };
    await configuration.setProject(user.folder("app", { ".tabtype.json": project }));
    expect(configuration.trigger).toBe(";;");
    expect(configuration.settings).toMatchObject({
      scan_depth: 9,
      case_sensitive: true,
      ignore_patterns: ["b"],
      font_size: 16,
    });
    expect(configuration.problems[0].message).toMatch(/cannot set "font_size"/);
  });

  it("is refused when it is a link to a device", async () => {
    const { user, configuration } = await open({});
    const root = user.folder("app");
    symlinkSync("/dev/zero", join(root, ".tabext.json"));
    await configuration.setProject(root);
    expect(configuration.problems[0].message).toMatch(/not a regular file/);
  });
});
