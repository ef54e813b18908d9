import { describe, expect, it } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import { extension, usePlayground } from "../controller/playground.ts";
import { lacks } from "../support/needs.ts";
import { testServer } from "../support/resources.ts";
import { testUser } from "../support/user.ts";

const ID = "com.example.greeter";
const GREETER = extension(
  "Greeter",
  { permissions: ["clipboard"], macros: ["hello", "quote"] },
  `macros.register("hello", (_, call) => "Hello " + { ...call }.spelling);
  macros.register("quote", (_, call) => "> " + call.clipboard);`,
);
const PACK = { "Config.yaml": "name: Pack\nsnippets: [{ key: hi, expand: '{hello}' }]" };

async function userWith(packages, files) {
  const user = testUser(files);
  for (const [name, content] of Object.entries(packages)) {
    await user.output(["install", user.folder(name, content), "--yes"]);
  }
  const revoke = (id, permission) => user.output(["permissions", id, "--revoke", permission]);
  const expand = (...args) => user.run(["expand", ...args, "--clipboard", "copied"]);
  return { user, revoke, expand };
}

describe("a revoked permission", () => {
  it("stops only the macros that use it", async () => {
    const { user, revoke, expand } = await userWith({ greeter: GREETER, pack: PACK });
    expect((await expand("--template", "{quote}")).stdout).toBe("> copied");
    await revoke("Pack", "clipboard");
    // The macro could still read the clipboard on the pack's behalf.
    expect((await expand(";;hi")).stderr).toContain("tabext permissions Pack --grant clipboard");

    await revoke(ID, "clipboard");
    expect((await expand(";;hi")).stdout).toBe("Hello single");
    const denials = async () =>
      (await user.json(["permissions", ID])).recentUse.filter(({ allowed }) => !allowed);
    expect(await denials()).toEqual([]);
    expect(await expand("--template", "{quote}")).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(`tabext permissions ${ID} --grant clipboard`),
    });
    expect(await denials()).toMatchObject([{ permission: "clipboard" }]);
  });

  it.each([
    ["org.tabext.directives", "files:read:$TABEXT_HOME/snippets.toml", ";;sum"],
    ["org.tabext.snippets", "macros", ";;paste"],
    ["org.tabext.ai", "network:$option.base_url", ";;ask"],
  ])("is named as the one to give back: %s, %s", async (id, permission, text) => {
    const snippets = [
      { key: "paste", expand: "{clipboard}" },
      { key: "ask", expand: "{ai: Hi}" },
    ];
    const { user, revoke, expand } = await userWith({}, { "config.json": { snippets } });
    if (id === "org.tabext.ai") {
      await user.output(["option", id, "base_url", (await testServer()).url]);
    }
    await revoke(id, permission);
    expect((await expand(text)).stderr.replaceAll("'", "")).toContain(
      `It is revoked. To allow it, run: tabext permissions ${id} --grant ${permission}`,
    );
  });
});

describe.skipIf(lacks("chromium"))("in the window", () => {
  const open = usePlayground();

  it("a denial names the switch that mends it, and shows under Recent use", async () => {
    const { page, type, typeOn, text, shows } = await open({
      config: { snippets: [{ key: "q", abbreviation: "!q", expand: "{quote}" }] },
      packages: { greeter: GREETER },
    });
    await page.evaluate((id) => (location.hash = `extensions/${id}`), ID);
    const toggle = page.getByRole("switch", { name: "Read and change the clipboard" });
    await toggle.uncheck();
    await shows(/It has used no permission lately/);
    const notice = page.getByText(
      /turn on “Read and change the clipboard” under Extensions → Greeter\./,
    );
    await expect.poll(async () => (await type("!q"), notice.count())).toBe(1);
    await page.locator(".badge", { hasText: "Denied" }).waitFor();
    await toggle.check();
    await type("");
    await expect.poll(() => typeOn("!q").then(text)).toContain("> ");
  });
});

describe.skipIf(lacks("bubblewrap"))("the consent for a confined program", () => {
  const consentFor = async (user, path) => {
    const { stdout, stderr } = await user.run(["install", path, "--yes"]);
    return stdout + stderr;
  };

  it("speaks of no files and no network that it does not list", async () => {
    const consent = await consentFor(testUser(), sourcePath("extensions-contrib/shell-tools"));
    expect(consent).toContain("in a sandbox");
    expect(consent).not.toMatch(/files|internet|network/);
  });

  it("says that any site means the local network too", async () => {
    const user = testUser();
    const config =
      'name: Wide\npermissions: ["programs:curl", "network:*"]\nsnippets: [{ key: a, expand: b }]';
    const consent = await consentFor(user, user.folder("wide", { "Config.yaml": config }));
    expect(consent).toContain("its local network too");
    expect(await user.output(["permissions", "Wide"])).toContain("its local network too");
  });
});
