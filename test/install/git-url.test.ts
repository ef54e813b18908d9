import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { doesItsMainJob } from "./main-job.ts";
import { freshClone, INSTALL_TIMEOUT, installNewest, run, useFolders } from "./support.ts";

const folder = useFolders();

describe("installed with the newest Node and npm, from a git URL that is gone since", () => {
  const prefix = folder("installed");
  let newest;

  beforeAll(async () => {
    const repository = await freshClone(folder("repository"));
    newest = await installNewest(folder("newest"));
    const flags = ["--global", "--install-links", "--allow-git=all", "--prefix", prefix];
    await run(prefix, ["npm", "install", ...flags, `git+${pathToFileURL(repository)}`], newest.env);
    rmSync(repository, { recursive: true });
  }, INSTALL_TIMEOUT);

  doesItsMainJob(() => [newest.node, join(prefix, "bin/tabext")]);
});

test(
  "a global install asks for the flag that npm needs",
  { timeout: INSTALL_TIMEOUT },
  async () => {
    const url = `git+${pathToFileURL(await freshClone(folder("other repository")))}`;
    const prefix = folder("global");
    const install = run(prefix, [
      "npm",
      "install",
      "--global",
      "--allow-git=all",
      "--prefix",
      prefix,
      url,
    ]);
    await expect(install).rejects.toThrow("add --install-links");
  },
);
