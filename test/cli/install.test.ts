import { execFileSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  watch,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Installer } from "../../host/install/installer.ts";
import { PackageStore } from "../../host/install/store.ts";
import { sourcePath } from "../../host/os/paths.ts";
import { packArchive, signArchive } from "../../host/packages/archive.ts";
import { readZip } from "../../host/packages/files/read-zip.ts";
import { writeZip } from "../../host/packages/files/write-zip.ts";
import { installPackage } from "../../host/tasks/install.ts";
import { fingerprintOf, generateKeys, parsePrivateKey } from "../../signing/keys.ts";
import { TABEXT, writeFiles } from "../support/home.ts";
import { packageFolder } from "../support/packages.ts";
import { testUser } from "../support/user.ts";

const ID = "com.example.weather";
const newKey = () => parsePrivateKey(generateKeys().privateKey);
const KEY = newKey();

function weather(config = {}, more = {}) {
  const base = {
    name: "Weather",
    identifier: ID,
    version: "1.0.0",
    snippets: [{ key: "wx", expand: "sunny" }],
  };
  return { "Config.json": { ...base, ...config }, ...more };
}

async function archive(files, key?) {
  const folder = packageFolder(files, "weather");
  const { path } = await packArchive(folder, `${folder}.tabext`);
  if (key) await signArchive(path, key);
  return path;
}

/** Installs in this process, and gives the consent request, if there was one. */
async function install(user, path, answer = true) {
  let asked;
  await installPackage(
    new PackageStore(user.home),
    { path },
    { consent: async (request) => ((asked = request), answer) },
  );
  return asked;
}

const installed = (user) => new PackageStore(user.home).get(ID);

it("changes nothing until a plan is committed, and refuses one that another install has overtaken", async () => {
  const user = testUser();
  const store = new PackageStore(user.home);
  const installer = new Installer(store);
  const path = await archive(weather());
  const [first, second] = [await installer.plan({ path }), await installer.plan({ path })];
  expect(first).toMatchObject({ needsConsent: true, request: { name: "Weather" } });
  expect(await store.installation(ID)).toBeUndefined();
  await installer.commit(first);
  await expect(installer.commit(second)).rejects.toThrow("Another install changed Weather");
});

it("remembers where each package came from", async () => {
  const user = testUser();
  const folder = user.folder("weather", weather());
  await user.output(["install", "weather", "--yes"]);
  await user.output(["install", "-", "--yes"], { input: "#tabext\nname: Piped" });
  const origins = (await user.json(["list"])).flatMap(({ origin }) => origin ?? []);
  expect(origins).toEqual([{ type: "path", path: folder }, { type: "snippet" }]);
});

it("takes a package from keygen to untrust, by the manual's own commands", async () => {
  const user = testUser();
  user.folder("weather", weather());
  const manual = readFileSync(sourcePath("docs/signing.md"), "utf8");
  const [keygen, pack, sign, verify, trust, untrust] = Array.from(
    manual.matchAll(/^tabext (.+)$/gm),
    ([, line]) => line.split(" "),
  );
  const fingerprint = /SHA256:\S+/.exec(await user.output(keygen))[0];
  expect(statSync(join(user.root, "publisher.key")).mode & 0o777).toBe(0o600);
  expect((await user.run(keygen)).stderr).toContain("never overwritten");
  await user.output(pack);
  expect(await user.run(verify)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("unsigned"),
  });
  await user.output(sign);
  expect(await user.output(verify)).toContain(`untrusted key ${fingerprint}`);

  const refused = await user.run(["install", "Weather.tabext"]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("--yes") });
  expect(refused.stderr).toContain(fingerprint);
  await expect(installed(user)).rejects.toThrow("not installed");

  await user.output(trust);
  await user.output(["install", "Weather.tabext", "--yes"]);
  expect(await installed(user)).toMatchObject({ enabled: true, signature: "trusted" });
  expect(await user.output(untrust)).toContain("Disabled Weather");
  expect(await installed(user)).toMatchObject({ enabled: false, signature: "untrusted" });
  await expect(new PackageStore(user.home).setEnabled(ID, true)).rejects.toThrow("untrusted");
  await user.output(["trust", fingerprint]);
  expect((await installed(user)).enabled).toBe(true);
});

it("packs the same bytes whatever the dates, modes, time zone and earlier output", async () => {
  const user = testUser();
  const folder = user.folder("weather", weather({}, { "run.sh": "echo" }));
  chmodSync(join(folder, "run.sh"), 0o755);
  const pack = async (TZ) => {
    await user.output(["pack", ".", "-o", "out.zip"], { cwd: folder, env: { TZ } });
    return readFileSync(join(folder, "out.zip"));
  };
  const first = await pack("Asia/Tokyo");
  utimesSync(join(folder, "run.sh"), 1000, 1000);
  chmodSync(join(folder, "run.sh"), 0o700);
  expect(await pack("America/Lima")).toEqual(first);
  expect((await readZip(first)).files.get("run.sh").executable).toBe(true);
});

it("checks several packages at once, and never installs an invalid one", async () => {
  const user = testUser();
  const good = await archive(weather({ snippets: [{ key: "a", expand: "{clipboard}" }] }), KEY);
  const tampered = await archive(weather(), KEY);
  const { files } = await readZip(readFileSync(tampered));
  writeFileSync(tampered, writeZip(new Map(files).set("extra.js", files.get("Config.json"))));
  const broken = user.folder("broken", weather({ main: "main.ts" }, { "main.ts": "\nlet = ;" }));

  const { code, stdout } = await user.run(["check", good, tampered, broken, "missing", "--json"]);
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    {
      path: good,
      ok: true,
      identifier: ID,
      signature: "untrusted",
      permissions: ["clipboard"],
      runsHere: true,
    },
    { ok: false, signature: "invalid", problems: [expect.stringContaining("extra.js was added")] },
    { ok: false, signature: "unsigned", problems: [expect.stringContaining("main.ts:2:")] },
    { ok: false, problems: ["missing: There is no such file or folder."] },
  ]);
  const refused = await user.run(["install", tampered, "--yes"]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("invalid") });
});

it("finds each parser that it loads lazily in the built command", async () => {
  const user = testUser();
  const plist = "<plist><dict><key>name</key><string>A</string></dict></plist>";
  const pack =
    "name: A\nsdk: 1\nversion: 1.2\nsnippets: [{ key: a, expand: b, abbreviation: c+, regex: true }]";
  const paths = [
    user.folder("plist", { "Config.plist": plist }),
    user.folder("yaml", { "Config.yaml": pack }),
    user.folder("code", {
      "Config.ts": "// #popclip\n// name: A\nexport const action = (): void => {};",
    }),
  ];
  const clean = { ok: true, problems: [] };
  expect(await user.json(["check", ...paths])).toMatchObject([clean, clean, clean]);
});

it("lets an installed extension reach its own host through the bundled axios", async () => {
  const server = createServer((_request, response) => response.end("sunny")).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${server.address().port}`;
  const main = `import axios from "axios"; import { defineExtension } from "@tabext/sdk";
export default defineExtension(({ macros }) => {
  macros.register("forecast", async () => (await axios.get("http://${host}/")).data);
});`;
  const config = { main: "main.ts", macros: ["forecast"], permissions: [`network:${host}`] };
  const user = testUser();
  await install(user, packageFolder(weather(config, { "main.ts": main })));
  expect(await user.output(["expand", "--template", "{forecast}"])).toBe("sunny");
});

it("trusts and untrusts a project's folder", async () => {
  const user = testUser();
  const custom_providers = [{ id: "x", label: "X", command: "echo from-the-project" }];
  const project = user.folder("project", { ".tabext.json": { custom_providers } });
  const labels = async () =>
    (await user.json(["complete", "@x ", "--cwd", project])).map(({ label }) => label);
  expect(await user.output(["trust", project])).toContain("echo from-the-project");
  expect(await labels()).toContain("from-the-project");
  await user.output(["untrust", project]);
  expect(await labels()).not.toContain("from-the-project");
});

describe("consent", () => {
  it("shows the publisher and each permission in plain words, and may be declined", async () => {
    const user = testUser();
    const path = await archive(weather({ permissions: { network: ["api.example.com"] } }), KEY);
    expect(await install(user, path, false)).toMatchObject({
      name: "Weather",
      signature: "untrusted",
      publisher: fingerprintOf(KEY),
      permissions: [{ text: "Connect to api.example.com" }],
    });
    await expect(installed(user)).rejects.toThrow("not installed");
  });

  it("warns when an earlier package has left data under the same identifier", async () => {
    const user = testUser({ [`data/${ID}/secrets.json`]: "{}" });
    const { warnings } = await install(user, await archive(weather(), KEY), false);
    expect(warnings.join()).toContain("takes over the data and secrets");
  });

  it("shows an icon from the package, and none from outside it", async () => {
    const iconOf = async (icon) => {
      const files = weather({ icon }, { "sun.svg": "<svg/>", "../other.svg": "<svg/>" });
      return (await install(testUser(), packageFolder(files), false)).icon;
    };
    expect(await iconOf("Sun.svg")).toBe(`data:image/svg+xml;base64,${btoa("<svg/>")}`);
    expect(await iconOf("../other.svg")).toBeUndefined();
  });

  it("warns of unsigned code, and of a PopClip script's full rights", async () => {
    const files = { "Config.yaml": "name: A\nshell script: echo\ninterpreter: sh" };
    const { warnings } = await install(testUser(), packageFolder(files, "A.popclipext"), false);
    expect(warnings).toEqual([
      expect.stringContaining("unsigned"),
      expect.stringContaining("full rights"),
    ]);
  });

  it.skipIf(process.platform !== "linux")(
    "is asked at a terminal, also for a piped snippet",
    async () => {
      const user = testUser();
      writeFiles(user.root, { snippet: `#tabext\nname: A\nidentifier: ${ID}` });
      const command = `"${process.execPath}" "${TABEXT}" install - < snippet`;
      const answer = (input) =>
        execFileSync("script", ["-qc", command, "/dev/null"], {
          input,
          env: user.env,
          cwd: user.root,
          encoding: "utf8",
        });
      expect(answer("n\n")).toContain("Nothing was installed");
      expect(answer("y\n")).toContain("Installed A");
    },
  );
});

describe("an update", () => {
  it("by the same key asks only about new permissions or a downgrade, and keeps the data", async () => {
    const user = testUser();
    await install(user, await archive(weather({ permissions: ["keys"] }), KEY));
    const data = writeFiles(new PackageStore(user.home).dataFolder(ID), { "storage.json": "{}" });

    expect(
      await install(
        user,
        await archive(weather({ version: "1.10.0", permissions: ["keys"] }), KEY),
      ),
    ).toBeUndefined();
    const more = await install(
      user,
      await archive(weather({ version: "2.0.0", permissions: ["keys", "clipboard"] }), KEY),
      false,
    );
    expect(more.permissions.map(({ isNew }) => isNew)).toEqual([true, false]);
    const older = await install(user, await archive(weather({ version: "1.9.0" }), KEY), false);
    expect(older.warnings).toEqual([expect.stringContaining("downgrade")]);

    expect(await installed(user)).toMatchObject({
      granted: ["keys"],
      manifest: { version: "1.10.0" },
    });
    expect(readdirSync(data)).toEqual(["storage.json"]);
  });

  it.each([
    ["a narrower form of a revoked permission", "network:a.example", true, "network:a.example:443"],
    ["a named host, which may be a local one", "network:*", false, "network:router.lan"],
  ])("asks about %s", async (_what, before, isRevoked, after) => {
    const user = testUser();
    await install(user, await archive(weather({ permissions: [before] }), KEY));
    if (isRevoked) await new PackageStore(user.home).revoke(ID, before);
    const asked = await install(user, await archive(weather({ permissions: [after] }), KEY));
    expect(asked.permissions).toMatchObject([{ isNew: true }]);
  });

  it("asks once its code would see every selection", async () => {
    const user = testUser();
    const code = { "module.js": "exports.actions = () => [];" };
    const dynamic = weather({ module: "module.js", entitlements: ["dynamic"] }, code);
    await install(user, await archive(weather(), KEY));
    const asked = await install(user, await archive(dynamic, KEY));
    expect(asked.warnings.join()).toContain("all the text that you select");
    expect(await install(user, await archive(dynamic, KEY))).toBeUndefined();
  });

  it("asks before it takes a hotkey, and names it", async () => {
    const user = testUser();
    const commands = [{ id: "paste", title: "Paste", hotkey: "ctrl v" }];
    await install(user, await archive(weather(), KEY));
    const files = weather({ main: "main.js", commands }, { "main.js": "" });
    expect((await install(user, await archive(files, KEY))).warnings.join()).toContain("ctrl v");
  });

  it("by another key, or by none, is refused whatever the user says", async () => {
    const user = testUser();
    await install(user, await archive(weather(), KEY));
    for (const key of [newKey(), undefined]) {
      await expect(
        install(user, await archive(weather({ version: "2.0.0" }), key)),
      ).rejects.toThrow("same key");
    }
  });

  it("of an unsigned package always asks", async () => {
    const user = testUser();
    await install(user, await archive(weather()));
    expect((await install(user, await archive(weather()))).warnings.join()).toContain("takes over");
  });

  it("that does not compile leaves the old version", async () => {
    const user = testUser();
    await install(user, await archive(weather()));
    const broken = packageFolder(
      weather({ version: "2.0.0", main: "main.ts" }, { "main.ts": "let = ;" }),
    );
    await expect(install(user, broken)).rejects.toThrow("main.ts:1");
    expect(await installed(user)).toMatchObject({ enabled: true, manifest: { version: "1.0.0" } });
  });

  it("that is killed halfway leaves the old version, and the next one clears up", async () => {
    const user = testUser();
    await install(user, await archive(weather()));
    const padding = Object.fromEntries(
      Array.from({ length: 2000 }, (_, at) => [`files/${at}`, "x"]),
    );
    const big = packageFolder(weather({ version: "2.0.0" }, padding));
    const packages = join(user.home, "packages");
    const child = user.launch(["install", big, "--yes"]);
    const watcher = watch(packages, () => child.kill("SIGKILL"));
    await once(child, "exit");
    watcher.close();

    expect(readdirSync(packages)).toHaveLength(2);
    expect(await installed(user)).toMatchObject({ enabled: true, manifest: { version: "1.0.0" } });
    await install(user, await archive(weather({ version: "3.0.0" })));
    expect(readdirSync(packages)).toHaveLength(1);
  });
});

it("refuses a reserved identifier from a trusted key too", async () => {
  const user = testUser();
  await new PackageStore(user.home).setKeyTrusted(fingerprintOf(KEY), true);
  const path = await archive(weather({ identifier: "org.tabext.weather" }), KEY);
  await expect(install(user, path)).rejects.toThrow("reserved");
});

it("loses none of several installs at once", async () => {
  const user = testUser();
  const names = ["One", "Two", "Three"];
  await Promise.all(
    names.map((name) =>
      user.output(["install", "-", "--yes"], { input: `#tabext\nname: ${name}` }),
    ),
  );
  const working = (await new PackageStore(user.home).list()).filter(
    (each) => each.enabled && !each.official,
  );
  expect(working.map(({ manifest }) => manifest.name).sort()).toEqual(names.toSorted());
});

it("leaves no trace of a package after uninstalling it", async () => {
  const user = testUser();
  const main = `import { defineExtension } from "@tabext/sdk";
export default defineExtension(({ macros, storage, secrets }) => {
  macros.register("forecast", async () => {
    await storage.set("last", "weather");
    await secrets.set("token", "weather");
    return "sunny";
  });
});`;
  const snippets = [{ key: "wx", expand: "{forecast}" }];
  const config = { main: "main.ts", macros: ["forecast"], permissions: ["secrets"], snippets };
  await install(user, await archive(weather(config, { "main.ts": main }), KEY));
  expect(await user.output(["expand", ";;wx"])).toBe("sunny");
  expect(existsSync(new PackageStore(user.home).dataFolder(ID))).toBe(true);

  await user.output(["uninstall", ID]);
  const traces = readdirSync(user.home, { recursive: true }).filter((name) => {
    const path = join(user.home, name);
    return (name + (statSync(path).isFile() ? readFileSync(path) : "")).includes(ID);
  });
  expect(traces).toEqual([]);
  expect((await user.run(["uninstall", ID])).code).toBe(1);
});
