import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { shellMacro } from "../../extensions-official/macros/shell.ts";
import { findProgram, runProgram } from "../../host/os/programs.ts";
import { callMacro } from "../extensions-official/macros/call.ts";
import { isAlive } from "../support/process-tree.ts";
import { isWindows } from "../support/needs.ts";
import { failing, testMachine } from "../support/resources.ts";
import { testUser } from "../support/user.ts";

const AWKWARD = `a  'b' "c" ‘d’ $(echo x) \`n $HOME %OS% !OS! ^ & echo y | z > (f) ; \\ é😀`;
const NODE = process.execPath;
const PRINT_ARGUMENTS = "console.log(JSON.stringify(process.argv.slice(2)))";

/** Runs `{shell:…}` through the real service. `§` marks where the nested value stands. */
async function startShell() {
  const { call } = await testMachine().start(["programs:*"]);
  const runScript = (script, { shell, env }) => call("programs.runScript", script, { shell, env });
  const macro = shellMacro({ runScript }, "powershell");
  return (command, value = "") =>
    callMacro(
      macro,
      command.split(/(§)/).map((text) => (text === "§" ? [value] : text)),
    );
}

function programs() {
  return testUser().folder("my programs", {
    "print.js": PRINT_ARGUMENTS,
    "print.cmd": `@"${NODE}" "%~dp0print.js" %*\r\n`,
  });
}

describe.runIf(isWindows)("PowerShell", () => {
  test("keeps a value as text in each kind of quotes", async () => {
    const shell = await startShell();
    const quotings = [
      ["Write-Output §", "§"],
      ["§", "§"],
      ['"<§> it\'s"', "<§> it's"],
      ["'$a ''§'' \"`n §'", "$a '§' \"`n §"],
      ["‘<§>’", "<§>"],
      ['"$§"', "$§"],
      ['"`§"', "`§"],
      ['"""§"', '"§'],
      ["\"$(Write-Output '§.').\"", "§.."],
      ["# it's a comment §\n<# \" #> §", "§"],
      ['@"\n"§\n"@', '"§'],
      ["$x = §; $x + (1 + 2)", "§3"],
    ];
    const value = `${AWKWARD}\n"@\n'@`;
    const output = await shell(quotings.map(([command]) => command).join("\n"), value);
    const expected = quotings.map(([, result]) => result.replaceAll("§", () => value));
    expect(output).toBe(expected.join("\n"));
  });

  test("fails on an error, a syntax error and a program's exit code", async () => {
    const shell = await startShell();
    await expect(shell("Get-Item C:\\none-é; 'on'")).rejects.toThrow(/exit code 1\. .*none-é/);
    await expect(shell("if (")).rejects.toThrow(/exit code 1\. .*Missing/s);
    await expect(shell(`& '${NODE}' -e 'process.exit(7)'`)).rejects.toThrow("exit code 7");
  });

  test("hands a value to a program as one argument, or refuses", async () => {
    const shell = await startShell();
    const folder = programs();
    const direct = `& '${NODE}' '${folder}\\print.js' §`;
    const batch = `& '${folder}\\print.cmd' §`;
    expect(await shell(direct, "a & b é")).toBe('["a & b é"]');
    expect(await shell(`${direct}|shell=pwsh`, 'a" "b')).toBe('["a\\" \\"b"]');
    await expect(shell(direct, 'a" "b')).rejects.toThrow("would not stay text");
    await expect(shell(batch, "a&ver")).rejects.toThrow("would not stay text");
    const piped = `§ | & '${NODE}' -e 'process.stdin.pipe(process.stdout)'`;
    expect(await shell(piped, AWKWARD)).toBe(AWKWARD);
  });

  test("runs templates, providers and actions that name no shell", async () => {
    const user = testUser({
      "config.json": {
        custom_providers: [
          { id: "ps", mode: "live", command: '"<$env:TABEXT_QUERY>"' },
          { id: "dos", mode: "live", shell: "cmd", command: "echo [%TABEXT_QUERY%]" },
        ],
      },
    });
    expect(await user.output(["expand", "--template", "{shell:'é' * 2; 6 * 7}"])).toBe("éé\n42");
    expect(await user.json(["complete", "@ps é&$x"])).toMatchObject([{ text: "<é&$x>" }]);
    expect(await user.json(["complete", "@dos a&ver"])).toMatchObject([{ text: "[a&ver]" }]);

    const action = { after: "paste-result", stdin: "text" };
    const actions = [
      { ...action, identifier: "inline", "shell script": "$input | Sort-Object" },
      { ...action, identifier: "file", "shell script file": "say.cmd" },
    ];
    const folder = user.folder("sorter", {
      "Config.json": { name: "Sorter", identifier: "sorter", actions },
      "say.cmd": "echo said %POPCLIP_TEXT%\n",
    });
    await user.output(["install", folder, "--yes"]);
    const act = (name, text) => user.output(["run", "sorter", "--action", name, "--text", text]);
    expect(await act("inline", "é\nb\na")).toBe("paste: a\nb\né\n");
    expect(await act("file", "a & ver")).toBe("paste: said a & ver\n");
  });
});

describe.runIf(isWindows)("cmd", () => {
  test("echoes any value as text, and keeps the author's own signs", async () => {
    const shell = await startShell();
    const output = await shell('echo §& echo Hi! "^§"|shell=cmd', AWKWARD);
    expect(output).toBe(`${AWKWARD}\nHi! "^${AWKWARD}"`);
  });

  test("hands a value to a program as one argument, or refuses", async () => {
    const shell = await startShell();
    const command = `"${programs()}\\print.cmd" § "<§>"|shell=cmd`;
    expect(await shell(command, "a (b)")).toBe('["a (b)","<a (b)>"]');
    await expect(shell(command, 'a" & ver')).rejects.toMatchObject(failing("invalid"));
    await expect(shell("exit /b 3|shell=cmd")).rejects.toThrow("exit code 3");
  });
});

test.runIf(isWindows && findProgram("sh"))(
  "sh, where it is named, keeps a value as text",
  async () => {
    const shell = await startShell();
    const output = await shell(`printf '%s|' "a\\"b" § '<§>'|shell=sh`, AWKWARD);
    expect(output).toBe(`a"b|${AWKWARD}|<${AWKWARD}>|`);
  },
);

describe.runIf(isWindows)("a program", () => {
  test("is found by its endings, and never in the working folder", () => {
    const folder = programs();
    expect(findProgram("print", ["", ".", folder].join(delimiter))).toBe(join(folder, "print.cmd"));
    expect(findProgram(join(folder, "print"))).toBe(join(folder, "print.cmd"));
    expect(findProgram("print.js", folder)).toBeUndefined();
    expect(findProgram("print", folder.slice(2))).toBeUndefined();
  });

  test("named sh is found beside Git", () => {
    const git = testUser().folder("Git", { "cmd/git.exe": "", "bin/sh.exe": "" });
    expect(findProgram("sh", join(git, "cmd"))).toBe(join(git, "bin", "sh.exe"));
  });

  test("that is a batch file gets its arguments as text, or none", async () => {
    const path = join(programs(), "print.cmd");
    const args = ["a & ver", "", "b | c > d", "!OS! ^", "C:\\e f\\"];
    expect(JSON.parse((await runProgram(path, args)).stdout)).toEqual(args);
    for (const argument of ['"&ver', "%OS%", "a\nver"]) {
      await expect(runProgram(path, [argument])).rejects.toMatchObject(failing("invalid"));
    }
  });

  test("that a script has left running outlives Tabext", async () => {
    const user = testUser();
    const folder = user.folder("editor", {
      "open.js": `const options = { detached: true, stdio: "ignore", cwd: require("os").tmpdir() };
        const editor = require("child_process").spawn(process.execPath, ["-e", "setTimeout(() => {}, 60_000)"], options);
        editor.unref();
        console.log(String(editor.pid));`,
    });
    const template = `{shell:"${NODE}" "${join(folder, "open.js")}"|shell=cmd}`;
    const pid = Number(await user.output(["expand", "--template", template]));
    await runProgram(NODE, ["--version"]);
    expect(isAlive(pid)).toBe(true);
    process.kill(pid);
  });

  test("that is cancelled takes its children along, even an orphan", async () => {
    const folder = testUser().folder("family", {
      "parent.js": `const [, , role = "top"] = process.argv;
        const next = { top: "middle", middle: "orphan" }[role];
        const options = { detached: true, stdio: "ignore", cwd: require("os").tmpdir() };
        if (next) require("child_process").spawn(process.execPath, [__filename, next], options).unref();
        else require("fs").writeFileSync(__dirname + "/pid", String(process.pid));
        if (role !== "middle") setTimeout(() => {}, 60_000);`,
    });
    const cancel = new AbortController();
    const running = runProgram(NODE, [join(folder, "parent.js")], { signal: cancel.signal });
    const readPid = () =>
      existsSync(join(folder, "pid")) && Number(readFileSync(join(folder, "pid")));
    await expect.poll(readPid).toBeTruthy();
    expect(isAlive(readPid())).toBe(true);
    cancel.abort();
    await expect(running).rejects.toMatchObject(failing("cancelled"));
    await expect.poll(() => isAlive(readPid())).toBe(false);

    const slow = runProgram(NODE, ["-e", "setTimeout(() => {}, 60_000)"], { timeout: 200 });
    await expect(slow).rejects.toMatchObject(failing("timeout"));
  });
});
