import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { PackageStore } from "../../host/install/store.ts";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";

const ID = "com.example.counter";
const NEEDED = [
  ...SCREEN_PACKAGES,
  "gir1.2-webkit2-4.1",
  "libglib2.0-bin",
  "shared-mime-info",
  "xdg-utils",
];
const MAIN = `import { defineExtension } from "@tabext/sdk";
export default defineExtension(({ macros, storage, extension }) => {
  macros.register("count", async () => {
    const count = Number((await storage.get("count")) ?? 0) + 1;
    await storage.set("count", count);
    return \`use \${count} of \${extension.version}\`;
  });
});`;

/** The host that a double-click started is no child of the test. */
async function stopHost(user) {
  const record = join(user.home, "running.json");
  if (!existsSync(record)) return;
  process.kill(JSON.parse(readFileSync(record, "utf8")).pid);
  await expect.poll(() => existsSync(record)).toBe(false);
}

describe.skipIf(lacks(...NEEDED))("a double-click", () => {
  it("starts the host, asks for consent, and the extension then works in a real app", async () => {
    const screen = await startScreen();
    const user = createUser();
    onTestFinished(async () => {
      await stopHost(user);
      await user.remove();
      await screen.stop();
    });
    const store = new PackageStore(user.home);
    const version = () => store.installation(ID).then((installation) => installation?.version);
    const showsNotice = () =>
      screen
        .xdotool("search", "--onlyvisible", "--name", "Tabext notices")
        .then(Boolean, () => false);

    async function publish(number) {
      const snippets = [{ key: "count", abbreviation: "zq", expand: "{count}" }];
      const config = {
        name: "Counter",
        identifier: ID,
        version: number,
        main: "main.ts",
        macros: ["count"],
        snippets,
      };
      const file = join(user.root, `Counter é ${number}.tabext`);
      await user.output([
        "pack",
        user.folder("counter", { "Config.json": config, "main.ts": MAIN }),
        "-o",
        file,
      ]);
      await user.output(["sign", file, "--key", "key"]);
      return file;
    }

    async function openAndAgree(program, ...args) {
      await expect.poll(showsNotice).toBe(false);
      // A desktop session knows nothing of TABEXT_HOME: the launcher has to carry it.
      const env = {
        ...user.env,
        ...screen.env,
        XDG_CURRENT_DESKTOP: "GNOME",
        TABEXT_HOME: undefined,
      };
      spawn(program, args, { env, stdio: "ignore" });
      await screen.activate(await screen.findWindow("Tabext dialog"));
      await screen.press("Tab", "Return");
      await screen.findWindow("Tabext notices");
    }

    async function expectExpansion(app, text) {
      await app.focus();
      await app.setText("");
      await screen.type("zq");
      await expect.poll(() => app.text()).toBe(text);
    }

    await user.output(["setup"]);
    await user.output(["keygen", "-o", "key"]);
    const app = await screen.openGtk();

    await openAndAgree("gio", "open", await publish("1.0.0"));
    await expect.poll(version).toBe("1.0.0");
    await expectExpansion(app, "use 1 of 1.0.0");

    await openAndAgree("xdg-open", await publish("1.1.0"));
    await expect.poll(version).toBe("1.1.0");
    await expectExpansion(app, "use 2 of 1.1.0");

    await user.output(["uninstall", ID]);
    await stopHost(user);
    expect(existsSync(store.dataFolder(ID))).toBe(false);
  });
});
