import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sourcePath } from "../../../host/os/paths.ts";
import { TABEXT, writeFiles } from "../../support/home.ts";
import { testUser } from "../../support/user.ts";
import { expectToPassInWine } from "./support/inner-suites.ts";
import { withShells } from "./support/shells.ts";
import { lacksWine, startWine } from "./support/wine.ts";

const RUN = "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run";
const APPROVED =
  "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Explorer\\StartupApproved\\Run";
const CLASSES = "HKCU\\Software\\Classes";

describe.skipIf(lacksWine)("under Wine", () => {
  let wine;
  let env;
  beforeAll(async () => {
    wine = await startWine();
    const shares = join(wine.driveC, "../dosdevices/unc/localhost");
    mkdirSync(shares, { recursive: true });
    symlinkSync(wine.driveC, join(shares, "C$"));
    env = { ...(await withShells(wine)), TABEXT_DRIVE_SHARE: "\\\\localhost\\C$" };
  });
  afterAll(() => wine?.stop());

  /** Runs a command that must succeed, with a home on drive C. */
  async function tabext(home, args, { program = TABEXT, node = wine.node } = {}) {
    const own = { TABEXT_HOME: wine.pathOf(home), TABEXT_HEADLESS: "1" };
    const ran = await wine.run(node, [wine.pathOf(program), ...args], { env: { ...env, ...own } });
    expect(ran.code, ran.stderr).toBe(0);
    return ran.stdout;
  }

  test.each([
    ["files and their permissions", ["test/windows/files", "test/permissions/permissions"]],
    ["shells and programs", ["test/windows/shells"]],
    ["secrets and the system's facts", ["test/windows/system"]],
    ["signing, install and import", ["test/windows/packages", "test/signing/"]],
    ["consent", ["test/permissions/consent"]],
    ["what a release stored on Linux", ["test/promises/"]],
  ])("the tests of %s pass", (_what, files) => expectToPassInWine(wine, files, { env }));

  test("a home with run bits goes from Linux to Windows and back", async () => {
    const user = testUser();
    const action = { identifier: "go", "shell script file": "go.sh", after: "paste-result" };
    for (const name of ["plain", "signed"]) {
      const folder = user.folder(name, {
        "Config.json": {
          name,
          identifier: name,
          snippets: [{ key: name, expand: "here" }],
          actions: [action],
        },
        "go.sh": "./helper",
        helper: "printf helped",
      });
      chmodSync(join(folder, "helper"), 0o755);
    }
    await user.output(["keygen", "-o", "me.key"]);
    await user.output(["pack", "signed", "-o", "signed.tabext"]);
    await user.output(["sign", "signed.tabext", "--key", "me.key"]);
    await user.output(["install", "plain", "--yes"]);

    const home = join(wine.driveC, "travelling home");
    cpSync(user.home, home, { recursive: true });
    await tabext(home, ["install", wine.pathOf(join(user.root, "signed.tabext")), "--yes"]);
    expect(await tabext(home, ["expand", ";;plain ;;signed"])).toBe("here here");

    const back = testUser();
    cpSync(home, back.home, { recursive: true });
    // As any copy from a disk of Windows would be.
    for (const name of readdirSync(back.home, { recursive: true })) {
      if (statSync(join(back.home, name)).isFile()) chmodSync(join(back.home, name), 0o644);
    }
    for (const name of ["plain", "signed"]) {
      expect(await back.output(["run", name, "--text", "x"])).toBe("paste: helped\n");
    }
  });

  test("a sync folder and a backup carry snippets both ways", async () => {
    const linux = testUser({
      "config.json": { snippets: [{ key: "l", expand: "from\nLinux é" }] },
    });
    const home = writeFiles(join(wine.driveC, "synced home"), {
      "config.json": '{\r\n  "snippets": [{ "key": "w", "expand": "from Windows é" }]\r\n}\r\n',
    });
    const shared = join(wine.driveC, "Shared Folder");
    mkdirSync(shared);
    await linux.output(["sync", shared]);
    await tabext(home, ["sync", wine.pathOf(shared)]);
    await linux.output(["sync"]);
    const both = "from\nLinux é from Windows é";
    expect(await tabext(home, ["expand", ";;l ;;w"])).toBe(both);
    expect(await linux.output(["expand", ";;l ;;w"])).toBe(both);

    const backup = join(wine.driveC, "all.tabext-backup");
    await tabext(home, ["backup", wine.pathOf(backup)]);
    const fresh = testUser();
    await fresh.output(["restore", backup, "--yes"]);
    expect(await fresh.output(["expand", ";;l ;;w"])).toBe(both);

    // Its sync folder is now a path of Linux, which must not be made on some drive.
    const moved = join(wine.driveC, "moved home");
    cpSync(linux.home, moved, { recursive: true });
    expect(await tabext(moved, ["expand", ";;l ;;w"])).toBe(both);
    await expect(tabext(moved, ["sync"])).rejects.toThrow("must start with a drive");
  });

  describe("tabext setup, from a portable folder with spaces", () => {
    const reg = (...args) => wine.run("reg", args);
    const valueOf = async (key, name) => {
      const { stdout } = await reg("query", key, ...(name ? ["/v", name] : ["/ve"]));
      return /REG_SZ +(.*?)\r/.exec(stdout)?.[1];
    };
    let home;
    let portable;
    const setupLine = async (options = portable) => {
      const { capabilities } = JSON.parse(await tabext(home, ["doctor", "--json"], options));
      return capabilities.find(({ name }) => name === "Setup").detail;
    };

    /** As Explorer does: the line is handed to Windows as it is. It must end by itself. */
    async function runStored(command) {
      const start = `const [line] = process.argv.slice(1);
        const [, program, rest] = /^"(.*?)" (.*)/.exec(line);
        const options = { argv0: '"' + program + '"', windowsVerbatimArguments: true, stdio: "inherit" };
        process.exitCode = child_process.spawnSync(program, [rest], options).status`;
      const ran = await wine.run(wine.node, ["-e", start, command], {
        env: { TABEXT_HEADLESS: "1" },
      });
      expect(ran).toMatchObject({ code: 0, stderr: "" });
    }

    const record = () => {
      const path = join(home, "running.json");
      return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
    };

    beforeAll(async () => {
      home = join(wine.driveC, "my home");
      const folder = join(wine.driveC, "My Apps", "Tabext");
      const { files } = JSON.parse(readFileSync(sourcePath("package.json"), "utf8"));
      const filter = (path) => !/\.build\/(cache|dist)/.test(path);
      for (const path of [...files.filter((each) => !each.startsWith("!")), "package.json"]) {
        cpSync(sourcePath(path), join(folder, "app", path), { recursive: true, filter });
      }
      // Inside Wine these lead to the builds for Windows.
      symlinkSync(sourcePath("node_modules"), join(folder, "app", "node_modules"));
      const node = wine.pathOf(join(folder, "node.exe"));
      await wine.run(wine.node, ["-e", "fs.copyFileSync(process.execPath, process.argv[1])", node]);
      portable = { program: join(folder, "app", "host", "cli", "bin.mjs"), node };
      await reg("add", `${CLASSES}\\.popcliptxt`, "/ve", "/d", "txtfile", "/f");
      await tabext(home, ["setup"], portable);
    });

    test("starts a host at login that outlives its launcher, and hands it a double-click", async () => {
      await runStored(await valueOf(RUN, "Tabext"));
      await expect.poll(() => record().url, { timeout: 30_000 }).toMatch(/^http:/);
      await wine.run(wine.node, ["-e", `process.kill(${record().pid})`]);

      const { pid: first } = record();
      const type = await valueOf(`${CLASSES}\\.tabext`);
      const command = await valueOf(`${CLASSES}\\${type}\\shell\\open\\command`);
      expect(command).toMatch(/^"C:\\My Apps\\Tabext\\node.exe" ".*" open "%1"$/);
      await runStored(
        command.replace("%1", wine.pathOf(sourcePath(".build/contrib/emoji.tabext"))),
      );
      await expect
        .poll(() => record().pid !== first && record().url, { timeout: 30_000 })
        .toBeTruthy();
    });

    test("is known to doctor, as are another copy and Task Manager's switch", async () => {
      expect(await setupLine()).toBe("Packages open on double-click. Start at login is on.");
      await reg("add", APPROVED, "/v", "Tabext", "/t", "REG_BINARY", "/d", "03000000", "/f");
      expect(await setupLine({})).toMatch(/^It starts another copy of Tabext.* login is off\.$/);
    });

    test("is undone whole, and gives a type back to its earlier app", async () => {
      expect(await valueOf(`${CLASSES}\\.popcliptxt`)).toBe("Tabext.PopClipExtension");
      await tabext(home, ["setup", "--undo"], portable);
      expect(await valueOf(`${CLASSES}\\.popcliptxt`)).toBe("txtfile");
      expect((await reg("query", "HKCU\\Software", "/s")).stdout).not.toMatch(
        /^HKEY.*tabext|^ +Tabext/im,
      );
      const users = readdirSync(join(wine.driveC, "users"), { recursive: true });
      expect(users.filter((path) => path.endsWith("launch.mjs"))).toEqual([]);
    });
  });
});
