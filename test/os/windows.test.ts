// What of Windows is pure logic, and so runs on every system. test/windows/ has the rest.
import fc from "fast-check";
import { win32 } from "node:path";
import { describe, expect, test } from "vitest";
import { bindVariables } from "../../host/os/shells/cmd.ts";
import { windowsPaths } from "../../host/os/win32/path-rules.ts";
import { workingFoldersOf } from "../../host/os/win32/processes.ts";
import { windowsPrograms } from "../../host/os/win32/program-rules.ts";

const SEEDED = { seed: 1, numRuns: 2000 };
const soup = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 10 });

describe("a path", () => {
  const { fold, holdsName, isFull, shareOf, spell } = windowsPaths;
  const name = soup("a", "B", "é", "Ж", ".", " ", "~1", "$").filter(
    (each) => each && holdsName(each),
  );
  const root = fc.constantFrom("C:\\", "z:\\", "\\\\Host\\Share\\");
  const path = fc.tuple(root, fc.array(name)).map(([start, names]) => start + names.join("\\"));

  test("folds alike in any letter case and with either slash, and is the same file once spelt", () => {
    const property = fc.property(path, (each) => {
      const ways = [each, each.toUpperCase(), each.toLowerCase(), spell(each)];
      expect(new Set(ways.map(fold)).size).toBe(1);
      expect(new Set(ways.map(shareOf)).size).toBe(1);
      expect(isFull(spell(each))).toBe(true);
      expect(win32.resolve(spell(each))).toBe(win32.resolve(each));
    });
    fc.assert(property, SEEDED);
  });

  test("that counts as full never resolves to a device, or to another share", () => {
    const written = soup("\\", "/", "\\\\", "?", ".", "..", "C:", "UNC", "a", "b", "NUL");
    const property = fc.property(written.filter(isFull), (each) => {
      const resolved = win32.resolve(each);
      expect(resolved).not.toMatch(/^\\\\[.?]\\/);
      expect(shareOf(resolved)).toBe(shareOf(each));
    });
    fc.assert(property, SEEDED);
  });

  test.each(["C:a", "\\a", "/home/a", "\\\\host", "\\\\?\\C:\\a", "//./pipe/a", "\\??\\C:\\a"])(
    "such as %s is not full",
    (each) => expect(isFull(each)).toBe(false),
  );

  test("keeps apart what NTFS does", () => {
    const names = ["k", "\u212a", "s", "ſ", "ss", "ß", "i", "ı", "İ"];
    expect(new Set(names.map(fold)).size).toBe(names.length);
  });

  test("has no name of a device or a stream, and none that Windows would shorten", () => {
    const device = fc.constantFrom("CON", "nul", "Aux", "prn", "COM1", "lpt9", "com¹", "CONIN$");
    const property = fc.property(name, device, (good, reserved) => {
      const bad = [
        `${good}.`,
        `${good} `,
        `${good}:x`,
        `${good}\\x`,
        `${reserved} .${good}`,
        reserved,
      ];
      expect(bad.filter(holdsName)).toEqual([]);
      expect(holdsName(`x${reserved}.${good}`)).toBe(true);
    });
    fc.assert(property, SEEDED);
  });
});

describe("a program", () => {
  const prepare = (path, args, more = {}) => windowsPrograms.prepare({ path, args, ...more });

  test("has no window, and each variable once", () => {
    const launch = prepare("C:\\a.exe", ["%a%"], { env: { PATH: "old", Path: "new" } });
    expect(launch).toMatchObject({ args: ["%a%"], windowsHide: true });
    expect(launch.env).toEqual({ Path: "new", NoDefaultCurrentDirectoryInExePath: "1" });
  });

  test("that is a batch file has all of each argument between quotes, or does not start", () => {
    const argument = soup("a", " ", '"', "%", "&", "|", "^", "\\", "\n", "!", ">");
    const property = fc.property(fc.array(argument, { maxLength: 2 }), (args) => {
      if (/["%\n]/.test(args.join())) {
        expect(() => prepare("C:\\a.CMD", args)).toThrow("is a batch file");
        return;
      }
      const line = prepare("C:\\a.CMD", args).args.at(-1).slice(1, -1);
      expect(line.replace(/"[^"]*"/g, "_")).toBe(["_", ...args.map(() => "_")].join(" "));
    });
    fc.assert(property, SEEDED);
  });

  test("has crashed after an abort or an exception, and not when it was ended", () => {
    const codes = [134, 0xc000_0005, 0x8000_0003, 0xc000_013a, 1, null];
    expect(codes.filter((code) => windowsPrograms.hasCrashed(code, null))).toEqual(
      codes.slice(0, 3),
    );
  });
});

describe("a script for cmd", () => {
  test.each([
    ["echo %X%", "a & b", "echo !X!"],
    ["echo %x:~1%", "a", "echo !x:~1!"],
    ["echo !X!", "off", "echo(!X!"],
    ["@echo %X%", "", "@echo(!X!"],
    ['tool %X% "a %X%"', "a (b)", 'tool "!X!" "a !X!"'],
    ["echo 5%%%X%%OS%", "a", "echo 5%%!X!%OS%"],
    ["echo %X%> %X%.txt", "a", 'echo !X!> "!X!".txt'],
    ["echo (a) %X%", "a", "echo (a) !X!"],
    ["if %X%==a (echo %X%) else echo %X%", "a", 'if "!X!"==a (echo !X!) else echo !X!'],
    ["(echo a) & tool echo %X%", "a", '(echo a) & tool echo "!X!"'],
    ["echo hi! %OS%", "a", undefined],
  ])("reads %s late", (script, X, bound) => expect(bindVariables(script, { X })).toBe(bound));

  test.each([
    ["echo %X% | sort", "a & b"],
    ["for /f %%a in ('echo %X%') do rem", "a & b"],
    ["call other %X%", "%PATH%"],
    ["echo a & tool %X%", 'a" "b'],
    ["%X% a", "calc"],
    ['ver && "%X%"', "calc"],
  ])("is refused where %s would run %s", (script, X) => {
    expect(() => bindVariables(script, { X })).toThrow("The value of X");
  });

  test("never has a variable left that cmd would read early", () => {
    const script = soup("%X%", "%", "!", "^", '"', "echo ", "a", "&", "\n", " ", "X");
    const property = fc.property(script, (source) => {
      let bound;
      try {
        bound = bindVariables(source, { X: "a" }) ?? source;
      } catch (error) {
        return void expect(error.message).toContain("cannot name the program");
      }
      expect(bound).not.toContain("%X%");
    });
    fc.assert(property, SEEDED);
  });
});

describe("an app's working folders", () => {
  /** Each row is a process: its number, its parent's, its name, its folder and its command line. */
  function foldersOf(...rows) {
    const all = rows.map(([pid, parent, name, folder = "", commandLine = ""]) => {
      return { pid, parent, name, folder, commandLine };
    });
    const factsOf = (pid) => all.find((each) => each.pid === pid);
    return workingFoldersOf(1, { listProcesses: () => all, factsOf });
  }

  test("are those of its terminals, and the paths that it was started with", () => {
    const folders = foldersOf(
      [1, 0, "code.exe", "C:\\Code\\", '"C:\\Code\\Code.exe" -n "D:\\my app" \\\\host\\share'],
      [2, 1, "code.exe"],
      [3, 2, "conhost.exe", "", "conhost.exe --headless --width 80"],
      [4, 2, "cmd.exe", "D:\\one\\"],
      [5, 2, "pwsh.exe", "C:\\where it started\\"],
      [6, 2, "powershell.exe", "C:\\where it started\\"],
      [7, 6, "vim.exe", "D:\\two\\"],
    );
    expect(folders).toEqual({ terminals: ["D:\\one", "D:\\two"], own: ["D:\\my app", "C:\\Code"] });
  });

  test("include no helper script of a browser", () => {
    const helper = [2, 1, "cmd.exe", "C:\\helper\\"];
    expect(foldersOf([1, 1, "chrome.exe"], helper, [3, 2, "conhost.exe"]).terminals).toEqual([]);
  });
});
