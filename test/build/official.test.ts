import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { PackageStore } from "../../host/install/store.ts";
import { sourcePath } from "../../host/os/paths.ts";
import { loadPackage } from "../../host/packages/load.ts";
import { contribFolder, officialFolder } from "../../host/packages/official.ts";
import { scratchFolder } from "../support/packages.ts";

function extensionsIn(group) {
  const entries = readdirSync(sourcePath(group), { withFileTypes: true });
  return entries
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name.replace(/\.tabext$/, ""));
}

it.each(extensionsIn("extensions-official"))("builds and signs the official %s", async (name) => {
  expect(await loadPackage(join(officialFolder(), name))).toMatchObject({
    signature: "trusted",
    problems: [],
    manifest: { identifier: `org.tabext.${name}` },
  });
});

it.each(extensionsIn("extensions-contrib"))("packs and signs the contributed %s", async (name) => {
  const loaded = await loadPackage(join(contribFolder(), `${name}.tabext`));
  expect(loaded).toMatchObject({ signature: "trusted", problems: [] });
});

it("keeps the same manifests for a first run as the loader reads", async () => {
  const listed = await new PackageStore(scratchFolder()).list();
  expect(listed).toHaveLength(extensionsIn("extensions-official").length);
  for (const { folder, manifest } of listed)
    expect(manifest).toEqual((await loadPackage(folder)).manifest);
});
