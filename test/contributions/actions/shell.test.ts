import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { os } from "../../../host/os/current.ts";
import { config, withActions, withPackage } from "./support.ts";

const after = "paste-result";
const script = (shellScript, fields) => ({ shellScript, after, ...fields });

describe("a shell action", () => {
  it("gets the selection as data, in a variable or on stdin", async () => {
    const text = "$(touch made) `touch made`; '\" \\n é\n";
    const { run, folder } = await withActions(
      {
        variable: script('printf %s "$POPCLIP_TEXT"'),
        stdin: { shellScriptFile: "echo.sh", stdin: "text", after },
      },
      { files: { "echo.sh": "\ufeff[[ -f echo.sh ]] &&\r\ncat\r\n" } },
    );
    expect(await run(text)).toEqual([`paste: ${text}`]);
    expect(await run(text, { action: "stdin" })).toEqual([`paste: ${text}`]);
    expect(existsSync(join(folder, "made"))).toBe(false);

    const long = "x".repeat(500_000);
    expect(await run(long, { action: "stdin" })).toEqual([`paste: ${long}`]);
    await expect(run(long)).rejects.toThrow("POPCLIP_TEXT is longer than the 131,000 bytes");
  });

  it("is told of its options, the addresses found and the captured Markdown", async () => {
    const names = [
      "OPTION_MY_FLAG",
      "URLS",
      "FULL_TEXT",
      "MARKDOWN",
      "HTML",
      "ACTION_IDENTIFIER",
      "BROWSER_URL?",
    ];
    const { run } = await withActions(
      {
        all: script(`printf '%s|' ${names.map((name) => `"\${POPCLIP_${name}}"`).join(" ")}`, {
          captureHtml: true,
        }),
      },
      { fields: { options: [{ identifier: "my-flag", type: "boolean" }] } },
    );
    const html = '<b style="x" onclick="y">example.com</b><script>z</script>';
    expect(await run("example.com", { html })).toEqual([
      "paste: 1|https://example.com|example.com|**example.com**|<b>example.com</b>|all||",
    ]);
  });

  it.skipIf(process.platform === "darwin")("can call open, pbcopy and pbpaste", async () => {
    const source =
      'pbpaste | tr a-z A-Z | /usr/bin/pbcopy; open -g -a Safari "https://example.com/$(pbpaste)" /etc';
    const { run } = await withActions({
      one: { shellScript: source },
      app: { shellScript: "open -a Notes" },
    });
    expect(await run("x", { clipboard: "held" })).toEqual([
      "copy: HELD",
      "open: https://example.com/HELD",
      "open: file:///etc",
    ]);
    await expect(run("x", { action: "app" })).rejects.toThrow("needs macOS");
  });

  it("fails with its cause", async () => {
    const { run } = await withActions({
      fails: script("echo broken >&2; exit 1"),
      settings: script("exit 2"),
      floods: script("yes"),
      missing: script("1", { interpreter: "/opt/no-such-language" }),
    });
    await expect(run("x")).rejects.toThrow("exit code 1): broken");
    await expect(run("x", { action: "settings" })).rejects.toMatchObject({ code: "settings" });
    await expect(run("x", { action: "floods" })).rejects.toMatchObject({ code: "limit" });
    await expect(run("x", { action: "missing" })).rejects.toThrow(
      "no-such-language, which is not installed",
    );
  });

  it("ends with its children when it is cancelled", async () => {
    const { run, user } = await withActions({
      slow: script('sleep 600 & echo $! > "$POPCLIP_TEXT"; wait'),
    });
    const pidFile = join(user.root, "pid");
    const cancel = new AbortController();
    const running = run(pidFile, { signal: cancel.signal });
    await expect.poll(() => existsSync(pidFile) && readFileSync(pidFile, "utf8")).toMatch(/\d\n/);
    cancel.abort();
    await expect(running).rejects.toMatchObject({ code: "cancelled" });
    const status = `/proc/${readFileSync(pidFile, "utf8").trim()}/stat`;
    await expect
      .poll(() => existsSync(status) && !/\) Z /.test(readFileSync(status, "utf8")))
      .toBe(false);
  });

  it("signs in through its package's script once, and is given the secret", async () => {
    const fields = {
      ...script('printf %s "$POPCLIP_OPTION_AUTHSECRET"'),
      optionsScriptFile: "auth.sh",
    };
    const fill = new Map([
      ["username", "user"],
      ["password", "first"],
    ]);
    const files = {
      ...config(fields),
      "auth.sh": 'echo "$POPCLIP_AUTH_USERNAME:$POPCLIP_AUTH_PASSWORD"',
    };
    const { run } = await withPackage(files, { fill });
    expect(await run("x")).toEqual(["paste: user:first"]);
    fill.set("password", "second");
    expect(await run("x")).toEqual(["paste: user:first"]);
  });
});

describe.skipIf(!os.findConfiner())("a shell action of a .tabext", () => {
  it("reads only the files that its package may, while PopClip's reads any", async () => {
    const actions = {
      read: script('cat "$POPCLIP_TEXT"'),
      open: { shellScript: 'open "$POPCLIP_TEXT"' },
      paste: script("printf '<%s>' \"$(pbpaste)\""),
    };
    const confined = await withActions(actions, {
      name: "Test.tabext",
      fields: { identifier: "com.example.test" },
    });
    const secret = join(confined.user.folder("private", { key: "secret" }), "key");
    await expect(confined.run(secret)).rejects.toThrow("No such file");
    expect((await confined.run("Config.json"))[0]).toContain("com.example.test");
    expect(await confined.run("https://example.com", { action: "open" })).toEqual([
      "open: https://example.com",
    ]);
    await expect(confined.run(secret, { action: "open" })).rejects.toThrow("only URLs");
    expect(await confined.run("x", { action: "paste", clipboard: "held" })).toEqual(["paste: <>"]);

    const free = await withActions(actions);
    expect(await free.run(secret)).toEqual(["paste: secret"]);
  });
});
