import { parseXml } from "@rgrove/parse-xml";
import { parse } from "fast-plist";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, test, vi } from "vitest";
import { macosSetup } from "../../host/os/macos/setup.ts";
import { writeAtomically } from "../../host/storage/atomic-write.ts";
import { writeFiles } from "../support/home.ts";
import { testUser } from "../support/user.ts";

const AWKWARD = `it's "a" <b> & $(c) é`;

/** Stand-ins for Apple's tools, which log their names. osacompile makes the same folders. */
function prepare() {
  const user = testUser();
  const log = join(user.root, "log");
  const bodies = {
    osacompile:
      'mkdir -p "$5/Contents/MacOS" "$5/Contents/Resources/Scripts"; : > "$5/Contents/MacOS/droplet"; cp "$6" "$5/Contents/Resources/Scripts/main.scpt"',
    xattr: "",
    codesign: "",
    lsregister: "",
  };
  const tools = {};
  for (const [name, body] of Object.entries(bodies)) {
    tools[name] = join(user.root, name);
    writeFileSync(tools[name], `#!/bin/sh\necho ${name} >> '${log}'\n${body}\n`);
    chmodSync(tools[name], 0o755);
  }
  const home = user.folder(AWKWARD);
  return {
    setup: macosSetup(writeAtomically, home, tools),
    tools,
    home,
    app: join(home, "Applications/Tabext.app"),
    agent: join(home, "Library/LaunchAgents/org.tabext.Tabext.plist"),
    signings: () => readFileSync(log, "utf8").match(/codesign/g).length,
  };
}

function readPlist(path) {
  const text = readFileSync(path, "utf8");
  // It throws unless the XML is well formed, which fast-plist does not mind.
  parseXml(text);
  return parse(text);
}

test("setup makes an app for the file types, and an agent that opens it at login", async () => {
  const { setup, app, agent } = prepare();
  await setup.setFileTypes(true);
  await setup.setStartAtLogin(true);
  const info = readPlist(join(app, "Contents/Info.plist"));
  expect(info).toMatchObject({ CFBundleExecutable: "droplet", LSUIElement: true });
  const suffixes = info.CFBundleDocumentTypes.flatMap((type) => type.CFBundleTypeExtensions);
  expect([...new Set(suffixes)]).toEqual(["tabext", "popclipext", "popclipextz", "popcliptxt"]);
  expect(readPlist(agent)).toMatchObject({
    ProgramArguments: ["/usr/bin/open", "-g", app],
    RunAtLoad: true,
  });
  expect(await setup.status()).toEqual({ fileTypes: true, startAtLogin: true });
});

test("the app is signed only once, so it keeps its permissions, and undoing removes it", async () => {
  const { setup, app, agent, signings } = prepare();
  for (const startAtLogin of [true, true, false]) {
    await setup.setFileTypes(true);
    await setup.setStartAtLogin(startAtLogin);
  }
  expect(signings()).toBe(1);
  expect(statSync(join(app, "Contents/Resources/Scripts/main.scpt")).mode & 0o222).toBe(0);
  await setup.setFileTypes(false);
  expect([app, agent].filter(existsSync)).toEqual([]);
});

test("the app's script reaches the real command, and a file's name stays an argument", async () => {
  const { setup, app } = prepare();
  await setup.setFileTypes(true);
  const launches = [];
  const NSTask = { launchedTaskWithLaunchPathArguments: (...launch) => launches.push(launch) };
  const applet = { ObjC: { import() {} }, $: Object.assign((value) => value, { NSTask }) };
  runInNewContext(readFileSync(join(app, "Contents/Resources/Scripts/main.scpt"), "utf8"), applet);
  applet.run();
  applet.openDocuments([{ toString: () => AWKWARD }]);
  const [[shell, [launcher, ...onRun]], [, [, ...onOpen]]] = launches;
  expect([onRun, onOpen]).toEqual([["start"], ["open", "--", AWKWARD]]);
  expect(String(execFileSync(shell, [launcher, "--help"]))).toContain("Usage: tabext");
});

test("the launcher passes on an awkward home as it is", async () => {
  const { setup, home } = prepare();
  vi.stubEnv("TABEXT_HOME", home);
  onTestFinished(() => vi.unstubAllEnvs());
  await setup.setFileTypes(true);
  writeFiles(home, { "config.json": { snippets: [{ key: "mine", expand: "Found" }] } });
  const launcher = join(home, "Library/Application Support/Tabext/launch.sh");
  const printed = execFileSync("/bin/sh", [launcher, "expand", ";;mine"], { env: {} });
  expect([String(printed), await setup.fault()]).toEqual(["Found", undefined]);
});

test("a tool that fails is named, and another app of that name is left alone", async () => {
  const { setup, tools, app } = prepare();
  writeFileSync(tools.codesign, "#!/bin/sh\necho no identity >&2; exit 1");
  await expect(setup.setFileTypes(true)).rejects.toThrow("codesign failed: no identity");
  expect(existsSync(app)).toBe(false);
  writeFiles(app, { "Contents/Info.plist": "another" });
  await expect(setup.setFileTypes(false)).rejects.toThrow("is another app");
  expect(existsSync(app)).toBe(true);
});
