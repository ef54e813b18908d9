import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { doesItsMainJob } from "./main-job.ts";
import {
  environment,
  freshClone,
  INSTALL_TIMEOUT,
  installNewest,
  installNode,
  run,
  useFolders,
} from "./support.ts";

const folder = useFolders();
let clone, tarball;

beforeAll(async () => {
  clone = await freshClone(folder("clone"));
  const packed = folder("packed");
  await run(clone, ["npm", "pack", "--pack-destination", packed]);
  tarball = join(packed, readdirSync(packed)[0]);
}, INSTALL_TIMEOUT);

function filesIn(root) {
  const paths = readdirSync(root, { recursive: true });
  return paths.filter((path) => statSync(join(root, path)).isFile());
}

test("the tarball has the licences, and no source, private key or path of its builder", async () => {
  const root = folder("unpacked");
  await run(root, ["tar", "-xzf", tarball, "--strip-components=1"]);
  const paths = filesIn(root);
  expect(paths).toEqual(expect.arrayContaining(["LICENSE", ".build/THIRD-PARTY-NOTICES.txt"]));
  const allowed =
    /^(\.build\/(?!cache)|docs\/|host\/.*\.mjs$|\.scripts\/(postinstall|check-node|isolated-vm)|LICENSE|README|package\.json)/;
  expect(paths.filter((path) => !allowed.test(path))).toEqual([]);

  const key = readFileSync(join(clone, ".build/cache/local-signing.key"), "utf8").split("\n")[1];
  for (const secret of [key, clone]) {
    expect(paths.filter((path) => readFileSync(join(root, path)).includes(secret))).toEqual([]);
  }
});

describe("the tarball, installed in a project", () => {
  const project = folder("a project", { "package.json": {} });
  beforeAll(async () => {
    await run(project, ["npm", "install", tarball]);
    // Any later install clears out what npm does not know of.
    await run(project, ["npm", "prune"]);
  }, INSTALL_TIMEOUT);

  doesItsMainJob(() => [join(project, "node_modules/.bin/tabext")]);
});

describe("the tarball, installed globally with the newest Node and npm, which runs no script", () => {
  const prefix = folder("global");
  const installed = join(prefix, "lib/node_modules/tabext");
  const command = join(prefix, "bin/tabext");
  const snapshot = () =>
    filesIn(installed).map((it) => [it, statSync(join(installed, it)).mtimeMs]);
  let newest, before;

  beforeAll(async () => {
    newest = await installNewest(folder("newest"));
    await run(prefix, ["npm", "install", "--global", "--prefix", prefix, tarball], newest.env);
    before = snapshot();
  }, INSTALL_TIMEOUT);

  function expandOn(node) {
    const user = createUser({}, [node, command]);
    onTestFinished(user.remove);
    return user.run(["expand", "--template", "{date:yyyy}"]);
  }
  const expanded = { code: 0, stdout: expect.stringMatching(/^2\d\d\d$/) };

  doesItsMainJob(() => [newest.node, command]);

  test.each([22, 24])("it works as it is on Node %i", async (major) => {
    expect(await expandOn(await installNode(folder(`node ${major}`), major))).toMatchObject(
      expanded,
    );
  });

  test("it wrote nothing beside itself", () => {
    expect(snapshot()).toEqual(before);
  });

  test("on Node 20 it names the command that mends it", { timeout: INSTALL_TIMEOUT }, async () => {
    const node = await installNode(folder("node 20"), 20);
    const { code, stderr } = await expandOn(node);
    expect(code).toBe(1);
    const [, remedy] = /Run "(.*)" to compile it/.exec(stderr);
    await run(prefix, ["sh", "-c", remedy], environment(node));
    expect(await expandOn(node)).toMatchObject(expanded);
  });

  test.skipIf(lacks("libglib2.0-bin", "shared-mime-info"))(
    "the start at login outlasts an upgrade, as nvm makes one",
    async () => {
      const versions = folder("it's nvm");
      const [older, newer] = ["v24.1.0", "v26.1.0"].map((version) => join(versions, version));
      const node24 = await installNode(folder("node 24"), 24);
      mkdirSync(join(older, "bin"), { recursive: true });
      // A copy, since Node takes the end of a link for its own path.
      cpSync(node24, join(older, "bin/node"));
      cpSync(installed, join(older, "lib/node_modules/tabext"), { recursive: true });
      const bin = join(older, "lib/node_modules/tabext/host/cli/bin.mjs");
      const user = createUser({}, [join(older, "bin/node"), bin]);
      onTestFinished(user.remove);
      const LD_LIBRARY_PATH = join(dirname(node24), "../lib");
      await user.output(["setup"], { env: { LD_LIBRARY_PATH } });

      renameSync(older, newer);
      rmSync(join(newer, "bin/node"));
      symlinkSync(newest.node, join(newer, "bin/node"));
      const autostart = join(user.root, ".config/autostart/tabext.desktop");
      const session = { env: user.env, stdio: "ignore" };
      spawnSync("gio", ["launch", autostart], session);
      const readHost = () => JSON.parse(readFileSync(join(user.home, "running.json"), "utf8"));
      await expect.poll(readHost).toHaveProperty("pid");
      const { pid } = readHost();
      const program = readlinkSync(`/proc/${pid}/exe`);
      process.kill(pid, "SIGKILL");
      expect(program).toBe(newest.node);

      rmSync(newer, { recursive: true });
      const launcher = join(user.root, ".local/share/tabext/launch.sh");
      await expect(run(prefix, ["sh", launcher], user.env)).rejects.toThrow("Install it again");
    },
  );

  test("a Node that cannot work is refused before anything else", async () => {
    const node = await installNode(folder("node 18"), 18);
    const refusal = { code: 1, stderr: expect.stringMatching(/Tabext needs Node .* is Node 18\./) };
    expect(await expandOn(node)).toMatchObject(refusal);
    for (const script of ["start", "test"]) {
      await expect(run(clone, ["npm", script], environment(node))).rejects.toMatchObject(refusal);
    }
  });
});
