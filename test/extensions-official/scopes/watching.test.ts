import { describe, expect, it } from "vitest";
import { usePlayground } from "../../controller/playground.ts";
import { writeFiles } from "../../support/home.ts";
import { lacks } from "../../support/needs.ts";

describe.skipIf(lacks("chromium"))("a running host", () => {
  const open = usePlayground();

  it("watches a task file from the moment that it is included", async () => {
    const { user, type, rows } = await open({ project: { ".tabext.json": {}, justfile: "one:" } });
    const folder = user.folder("project");
    const lists = (text) => expect.poll(async () => (await rows()).join()).toContain(text);
    await type(";;@make ");
    await lists("just one");
    writeFiles(folder, { justfile: "mod? docs\ntwo:" });
    await lists("just two");
    writeFiles(folder, { "docs/mod.just": "build:" });
    await lists("just docs::build");
    writeFiles(folder, { "docs/mod.just": "serve:" });
    await lists("just docs::serve");
  });
});
