import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createUser } from "../support/home.ts";
import { doesItsMainJob } from "./main-job.ts";
import {
  environment,
  freshClone,
  INSTALL_TIMEOUT,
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
    /^(\.build\/(?!cache)|docs\/|host\/cli\/bin|\.scripts\/postinstall|LICENSE|README|package\.json)/;
  expect(paths.filter((path) => !allowed.test(path))).toEqual([]);

  const key = readFileSync(join(clone, ".build/cache/local-signing.key"), "utf8").split("\n")[1];
  for (const secret of [key, clone]) {
    expect(paths.filter((path) => readFileSync(join(root, path)).includes(secret))).toEqual([]);
  }
});

test(
  "an install that lacks isolated-vm says how to get it",
  { timeout: INSTALL_TIMEOUT },
  async () => {
    const project = folder("no scripts", { "package.json": {} });
    await run(project, ["npm", "install", "--ignore-scripts", "--omit=optional", tarball]);
    const user = createUser({}, [process.execPath, join(project, "node_modules/.bin/tabext")]);
    onTestFinished(user.remove);
    const { code, stderr } = await user.run(["expand", "--template", "{date}"]);
    expect(stderr).toContain("let npm run its install scripts");
    expect(code).toBe(1);
  },
);

describe("the tarball, installed in a project", () => {
  const project = folder("a project", { "package.json": {} });
  beforeAll(async () => {
    await run(project, ["npm", "install", tarball]);
    // Any later install clears out what npm does not know of.
    await run(project, ["npm", "prune"]);
  }, INSTALL_TIMEOUT);

  doesItsMainJob(() => [join(project, "node_modules/.bin/tabext")]);
});

describe.each([20, 22, 24])("the tarball, installed globally on Node %i", (major) => {
  const prefix = folder(`global ${major}`);
  const installed = join(prefix, "lib/node_modules/tabext");
  const snapshot = () =>
    filesIn(installed).map((it) => [it, statSync(join(installed, it)).mtimeMs]);
  let node, before;

  beforeAll(async () => {
    node = await installNode(folder(`node ${major}`), major);
    await run(
      prefix,
      ["npm", "install", "--global", "--prefix", prefix, tarball],
      environment(node),
    );
    before = snapshot();
  }, INSTALL_TIMEOUT);

  doesItsMainJob(() => [node, join(prefix, "bin/tabext")]);

  test("it has the compiled isolated-vm only on Node 20, and wrote nothing beside itself", () => {
    expect(existsSync(join(installed, "node_modules/.isolated-vm-node20"))).toBe(major === 20);
    expect(snapshot()).toEqual(before);
  });
});
