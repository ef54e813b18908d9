import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { SOURCE_FOLDERS } from "../../.scripts/checkout.mjs";
import { RUN_PACKAGES } from "../../.scripts/system-packages.mjs";
import { sourcePath } from "../../host/os/paths.ts";
import { writeFiles } from "../support/home.ts";
import {
  environment,
  freshClone,
  INSTALL_TIMEOUT,
  installNewest,
  run,
  useFolders,
} from "./support.ts";

const folder = useFolders();

/** An environment whose dpkg lacks these packages, and whose apt-get cannot install them. */
function systemLacking(packages = [], base = environment()) {
  const lacked = [...packages, "none"].join("|");
  const programs = {
    "dpkg-query": `for name; do case $name in ${lacked}) ;; *) echo "$name installed";; esac; done`,
    "apt-get": "exit 100",
  };
  const bin = folder(`bin-${packages.join("-")}`);
  for (const [name, script] of Object.entries(programs)) {
    writeFiles(bin, { [name]: `#!/bin/sh\n${script}\n` });
    chmodSync(join(bin, name), 0o755);
  }
  const { PATH, LANG, HOME, ...rest } = base;
  const npmSettings = Object.entries(rest).filter(([key]) => /^npm_config|proxy$|CERT/i.test(key));
  const TABEXT_HOME = folder("home");
  return {
    ...Object.fromEntries(npmSettings),
    LANG,
    HOME,
    TABEXT_HOME,
    PATH: bin + delimiter + PATH,
  };
}

describe(
  "npm start in a fresh clone, with the newest Node and npm",
  { timeout: INSTALL_TIMEOUT },
  () => {
    const clone = folder("a fresh clone");
    const builtAt = () => statSync(join(clone, ".build/host/tabext.js")).mtimeMs;
    let env;
    beforeAll(async () => {
      await freshClone(clone);
      env = systemLacking([], (await installNewest(folder("newest"))).env);
    }, INSTALL_TIMEOUT);

    async function npmStart() {
      const npm = spawn("npm", ["start"], { cwd: clone, env });
      // The pipes close only when the host has ended too.
      const closed = once(npm, "close");
      const stop = () => (npm.kill(), closed);
      onTestFinished(stop);
      let log = "";
      const url = await new Promise((resolve, reject) => {
        const onText = (text) => {
          const ready = /ready at (http:\S+)\n/.exec((log += text));
          if (ready) resolve(ready[1]);
        };
        npm.stdout.on("data", onText);
        npm.stderr.on("data", onText);
        closed.then(() => reject(new Error(`npm start ended early:\n${log}`)));
      });
      return { url, log, stop };
    }

    test("installs, builds, serves the window, and ends with npm", async () => {
      const { url, stop } = await npmStart();
      expect((await fetch(url)).ok).toBe(true);
      await stop();
      await expect(fetch(url)).rejects.toThrow();
      expect((await run(clone, ["git", "status", "--porcelain"])).stdout).toBe("");
    });

    test("neither installs nor builds a second time", async () => {
      const before = builtAt();
      const { log } = await npmStart();
      expect([log.includes("Installing"), builtAt()]).toEqual([false, before]);
    });

    test("builds again after a change, and passes its flags on", async () => {
      const before = builtAt();
      writeFiles(clone, { "host/changed.txt": "" });
      const started = run(clone, ["npm", "start", "--", "--port", "many"], env);
      await expect(started).rejects.toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/many/),
      });
      expect(builtAt()).toBeGreaterThan(before);
    });
  },
);

describe.skipIf(process.platform !== "linux")("npm test, in a miniature of the project", () => {
  const project = folder("miniature", {
    ...Object.fromEntries(SOURCE_FOLDERS.map((name) => [`${name}/README.md`, `# ${name}\n`])),
    ".build/cache/built-at": String(Number.MAX_SAFE_INTEGER),
    ".prettierignore": "*.json\n.build\n",
    "package-lock.json": { packages: {} },
    "tsconfig.json": { files: ["host/one.ts"], compilerOptions: { noEmit: true, types: [] } },
    "host/one.ts": "export const one: number = 1;\n",
    "test/sample.test.ts": `import { expect, test } from "vitest";
import { lacks } from "./support/needs.ts";

test("one", () => expect(1).toBe(1));
test("two", () => expect(process.env.SAMPLE_FAULT).toBeUndefined());
test.skipIf(lacks("xvfb"))("three", () => expect(3).toBe(3));
`,
  });
  const copied = [".scripts", "package.json", "vitest.config.mjs", "test/support/needs.ts"];
  const imported = ["host/os/supported-node.mjs", "host/os/isolated-vm-binaries.mjs"];
  for (const path of [...copied, ...imported, ".dependency-cruiser.cjs", ".gitignore"]) {
    cpSync(sourcePath(path), join(project, path), { recursive: true });
  }
  symlinkSync(sourcePath("node_modules"), join(project, "node_modules"));
  const npmTest = (env) => run(project, ["npm", "test"], env).catch((failure) => failure);

  test("ends with the counts, and fails when a test does", async () => {
    const { code, stdout } = await npmTest({ ...systemLacking(), SAMPLE_FAULT: "yes" });
    expect(stdout).toMatch(/\n2 passed, 1 failed\n$/);
    expect(code).toBe(1);
  });

  test("names a missing package in a line to paste, and skips its suites loudly", async () => {
    const { code, stdout, stderr } = await npmTest(systemLacking(["xvfb"]));
    expect(stderr).toMatch(/apt-get update; (sudo )?apt-get install xvfb$/m);
    expect(stdout).toMatch(/SKIPPED for lack of: xvfb\n\n2 passed, 0 failed, 1 skipped\n$/);
    expect(code).toBeUndefined();
  });

  test("skips nothing under CI=true", async () => {
    const { code, stderr } = await npmTest({ ...systemLacking(["xvfb"]), CI: "true" });
    expect(stderr).toContain("No suite may be skipped");
    expect(code).toBe(1);
  });
});

test("the lock file names no registry", () => {
  expect(readFileSync(sourcePath("package-lock.json"), "utf8")).not.toContain('"resolved"');
});

test("the manual lists the packages that npm start installs", () => {
  const manual = readFileSync(sourcePath("docs/install.md"), "utf8");
  const [, names] = /apt-get install ([^`]+)```/.exec(manual);
  expect(names.match(/[^\s\\]+/g)).toEqual(RUN_PACKAGES);
});
