import { satisfies } from "semver";
import { expect, test } from "vitest";
import { refusalOf } from "../../host/os/supported-node.mjs";
import { RELEASES } from "../../host/os/isolated-vm-binaries.mjs";
import manifest from "../../package.json" with { type: "json" };

test("package.json, the check at start and isolated-vm agree on which Nodes work", () => {
  const majors = Array.from({ length: 20 }, (_, index) => 12 + index);
  const versions = majors.flatMap((major) => [0, 18, 19].map((minor) => `${major}.${minor}.0`));
  const accepted = versions.filter((version) => refusalOf(version) === undefined);
  expect(accepted).toEqual(versions.filter((it) => satisfies(it, manifest.engines.node)));
  const served = RELEASES.flatMap(({ abiByNode }) => Object.keys(abiByNode));
  expect([...new Set(accepted.map((version) => version.split(".")[0]))]).toEqual(served);
});
