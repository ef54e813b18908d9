import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { openHost } from "../../host/app/host.ts";
import { atTerminal } from "../../host/cli/terminal.ts";
import { findCommand, runCommand } from "../../host/contributions/commands.ts";
import { extension } from "../controller/playground.ts";
import { testUser } from "../support/user.ts";

const ECHO = 'macros.register("echo", (text) => text);';
const PACK = {
  "Config.json": {
    name: "Pack",
    snippets: [{ key: "b", abbreviation: "btw", expand: "{echo:hi}" }],
  },
};

async function userWith(...packages) {
  const user = testUser();
  for (const [index, files] of packages.entries()) {
    await user.output(["install", user.folder(`package${index}`, files), "--yes"]);
  }
  return user;
}

async function permissionsOf(user, identifier) {
  return (await user.json(["list"])).find((each) => each.identifier === identifier).permissions;
}

describe("a pack whose ordinary abbreviation runs another's macro", () => {
  const macros = [{ name: "echo", needs: [] }];

  test("needs no permission if that extension has declared `typing`, until it is revoked there", async () => {
    const user = await userWith(extension("Echo", { macros, permissions: ["typing"] }, ECHO), PACK);
    expect(await permissionsOf(user, "Pack")).toEqual([]);
    expect(await user.output(["expand", "btw"])).toBe("hi");
    await user.output(["permissions", "com.example.echo", "--revoke", "typing"]);
    expect((await user.run(["expand", "btw"])).stderr).toMatch(
      /Echo lacks the permission typing. It is revoked/,
    );
  });

  test("asks for `typing` itself if that extension has it only for its own snippets", async () => {
    const snippets = [{ key: "own", abbreviation: "own", expand: "{echo:own}" }];
    const user = await userWith(extension("Echo", { macros, snippets }, ECHO), PACK);
    expect(await permissionsOf(user, "com.example.echo")).toEqual(["typing"]);
    expect(await permissionsOf(user, "Pack")).toEqual(["typing"]);
  });
});

test("`activate: ready` starts anyone's code with a resident host, and not under a command", async () => {
  const user = await userWith(
    extension("Warm", { activate: "ready" }, 'await files.write("$DATA/started", "");'),
  );
  const hasStarted = () => existsSync(join(user.home, "data/com.example.warm/files/started"));
  await user.output(["complete", ""]);
  expect(hasStarted()).toBe(false);
  await user.start();
  await expect.poll(hasStarted).toBe(true);
});

test("`awaited` holds back the ready line, but not a second start or a stop", async () => {
  const sources = [{ id: "late", title: "Late", load: "start" }];
  const body = `sources.register("late", { async load() {
    await new Promise((done) => setTimeout(done, 3000));
    await files.write("$DATA/waited", "");
    while (!(await files.stat("$DATA/go"))) await new Promise((done) => setTimeout(done, 20));
    return [];
  } });`;
  const user = await userWith(extension("Late", { awaited: true, sources }, body));
  const data = join(user.home, "data/com.example.late/files");
  const first = user.launch(["start"]);
  onTestFinished(() => first.kill("SIGKILL"));
  let printed = "";
  first.stdout.on("data", (text) => (printed += text));
  await expect.poll(() => existsSync(join(data, "waited"))).toBe(true);
  expect(await user.output(["start"])).toContain("running already");
  expect(printed).toBe("");
  first.kill();
  await expect.poll(() => first.exitCode).toBe(0);

  writeFileSync(join(data, "go"), "");
  expect((await user.start()).log).toContain("ready");
});

test("an extension runs on when the user chooses again a folder that they had revoked", async () => {
  const body = `commands.register("pick", async () => ({ value: await files.choose({ title: "Pick", type: "folder", access: "read" }) }));`;
  const user = await userWith(
    extension("Picker", { commands: [{ id: "pick", title: "Pick" }] }, body),
  );
  const folder = user.folder("notes");
  const host = await openHost(atTerminal({ home: user.home, resident: true }));
  onTestFinished(() => host.close());
  const invocation = { frontend: { dialogs: { choosePath: async () => folder } } };
  const pick = () =>
    runCommand(
      findCommand(host.registry, "com.example.picker", "pick"),
      { from: "window" },
      { invocation },
    );
  await pick();
  await host.store.revoke("com.example.picker", `files:read:${folder}`);
  expect(await pick()).toEqual({ value: folder });
});
