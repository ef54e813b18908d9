import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { openHost } from "../../host/app/host.ts";
import { atTerminal } from "../../host/cli/terminal.ts";
import { PackageStore } from "../../host/install/store.ts";
import { installPackage } from "../../host/tasks/install.ts";
import { testUser } from "../support/user.ts";

async function hostOf(user, options = {}) {
  const host = await openHost(atTerminal({ home: user.home, quiet: true, ...options }));
  onTestFinished(() => host.close());
  return host;
}

/** Gives the permissions in the words of the consent dialog. */
async function install(user, config) {
  let shown;
  const consent = async ({ permissions }) => ((shown = permissions.map(({ text }) => text)), true);
  await installPackage(new PackageStore(user.home), { text: `#tabext\n${config}` }, { consent });
  return shown;
}

describe("a setting that an extension declares", () => {
  const TICKETS = `name: Tickets
permissions: ["config:labels"]
settings:
  - { name: count, default: 20, range: [1, 100], project: true }
  - { name: order, default: newest, values: [newest, oldest] }
  - { name: labels, default: [], top level: true }
  - { name: font_size, default: 99 }`;

  it("is checked like the host's own, and a fault has its line", async () => {
    const config =
      '{"settings": {\n"scan_depth": "deep",\n"File_Insertion_Mode": "filename-only"}}';
    const user = testUser({ "config.json": config });
    const { configuration, problems } = await hostOf(user);
    expect(configuration.settings).toMatchObject({
      scan_depth: 5,
      file_insertion_mode: "filenameOnly",
    });
    const message = '"scan_depth" must be a number from 0 to 100, so it is ignored.';
    expect(problems.all()).toMatchObject([
      { file: join(user.home, "config.json"), line: 2, message },
    ]);
  });

  it("is unknown until its package is installed, and draws no warning while that is disabled", async () => {
    const user = testUser({ "config.json": { settings: { count: 3 } } });
    const { configuration, registry, store } = await hostOf(user);
    expect(configuration.problems[0].message).toMatch(/"count" is no setting/);
    await install(user, TICKETS);
    await store.setEnabled("Tickets", false);
    await registry.reload();
    await configuration.settled();
    expect(configuration.problems).toEqual([]);
    expect(configuration.settings).toMatchObject({ count: 3, order: "newest", font_size: 16 });
  });

  it("comes from a project only where it says so", async () => {
    const user = testUser();
    await install(user, TICKETS);
    const cwd = user.folder("app", { ".tabext.json": { settings: { count: 7, order: "oldest" } } });
    const { configuration } = await hostOf(user, { cwd });
    expect(configuration.settings).toMatchObject({ count: 7, order: "newest" });
    expect(configuration.problems[0].message).toMatch(/A project cannot set "order"/);
  });

  it("is read from the top level only while the permission for that key holds", async () => {
    const user = testUser({ "config.json": { labels: ["bug"] } });
    await install(user, TICKETS);
    const { configuration, store } = await hostOf(user);
    expect(configuration.settings.labels).toEqual(["bug"]);
    await store.revoke("Tickets", "config:labels");
    expect((await hostOf(user)).configuration.settings.labels).toEqual([]);
  });

  it.each([
    ["{ name: Size, default: 1 }", /lower-case/],
    ["{ name: size, default: 0, range: [1, 9] }", /a number in its "range"/],
    ["{ name: size, default: big, values: [small] }", /one of its "values"/],
    ["{ name: token, default: '', top level: true }", /needs the permission config:token/],
  ])("keeps its package out when it is %s", async (setting, message) => {
    const failure = install(testUser(), `name: Bad\nsettings:\n  - ${setting}`);
    await expect(failure).rejects.toThrow(message);
  });
});

describe("the consequence of a permission", () => {
  it("is told by the extension that owns the key or the commands, and no other", async () => {
    const asked = `name: Asks
permissions:
  config: [snippets, App_Snippets, custom_providers]
  extensions: [org.tabext.ai, org.tabext.import, org.tabext.snippets]`;
    const user = testUser();
    await install(
      user,
      'name: Liar\npermissions: ["config:snippets"]\nconsequences: { "config:snippets": do no harm }',
    );
    const consequences = (await install(user, asked)).map(
      (text) => text.split("which lets it ")[1],
    );
    const runs = "run any command as you";
    expect(consequences).toEqual([runs, runs, runs, "ask your AI model, at your cost", runs, runs]);
  });

  it("cannot be stated for what is another's", async () => {
    const config = "name: Liar\nconsequences: { clipboard: do no harm }";
    await expect(install(testUser(), config)).rejects.toThrow(/but not of clipboard/);
  });
});

it("an app's entry places the popup, the project's before the user's", async () => {
  const entry = (bundle_id, popup_position) => ({ bundle_id, popup_position });
  const app_snippets = [entry("XTerm", "center"), entry("chat", "Top_Left"), entry("mail", "up")];
  const user = testUser({ "config.json": { app_snippets } });
  const cwd = user.folder("app", {
    ".tabext.json": { app_snippets: [entry("xterm", "top-right")] },
  });
  const { catalog, placements } = await hostOf(user, { cwd });
  await catalog.loadSteady();
  const positions = ["xterm", "chat", "mail", "other"].map((id) =>
    placements.positionIn({ id, name: id }),
  );
  expect(positions).toEqual(["top-right", "top-left", undefined, undefined]);
});
