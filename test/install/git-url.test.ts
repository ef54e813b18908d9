import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { doesItsMainJob } from "./main-job.ts";
import { freshClone, INSTALL_TIMEOUT, run, useFolders } from "./support.ts";

const folder = useFolders();

describe("installed from a git URL whose repository is gone since", () => {
  const project = folder("project", { "package.json": {} });

  beforeAll(async () => {
    const repository = await freshClone(folder("repository"));
    await run(project, ["npm", "install", `git+${pathToFileURL(repository)}`]);
    rmSync(repository, { recursive: true });
  }, INSTALL_TIMEOUT);

  doesItsMainJob(() => [join(project, "node_modules/.bin/tabext")]);
});

test(
  "a global install asks for the flag that npm needs",
  { timeout: INSTALL_TIMEOUT },
  async () => {
    const url = `git+${pathToFileURL(await freshClone(folder("other repository")))}`;
    const prefix = folder("global");
    const install = run(prefix, ["npm", "install", "--global", "--prefix", prefix, url]);
    await expect(install).rejects.toThrow("add --install-links");
  },
);
