import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { readHome, withLibrary } from "../extensions-official/snippets/support/library.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";
import { createSyncthings } from "./apps/syncthing.ts";

const configOf = (user) => JSON.parse(readHome(user, "config.json"));
const textsOf = (user) =>
  configOf(user)
    .snippets.map(({ expand }) => expand)
    .sort();

function rewrite(user, expand) {
  const config = configOf(user);
  config.snippets[0].expand = expand;
  user.write({ "config.json": config });
}

test.skipIf(lacks("syncthing"))(
  "two running hosts meet, part and meet again through Syncthing",
  async () => {
    const a = testUser({
      "config.json": {
        trigger: "::",
        settings: { excluded_apps: ["Bitwarden"] },
        snippets: [{ key: "sig", expand: "first" }],
      },
    });
    const b = testUser({
      "config.json": { trigger: "//", settings: { excluded_apps: ["Steam"] }, snippets: [] },
      ...withLibrary([{ key: "own", expand: "from the library" }]),
    });
    const [ofA, ofB] = await createSyncthings([a, b]);
    // B joins while its folder is still empty, as it is right after Syncthing is set up.
    await a.output(["sync", ofA.folder]);
    await b.output(["sync", ofB.folder]);
    await Promise.all([a.start(), b.start()]);
    for (const peer of [ofA, ofB]) peer.start();

    for (const user of [a, b]) {
      const settings = { excluded_apps: ["Bitwarden", "Steam"] };
      await expect.poll(() => configOf(user)).toMatchObject({ trigger: "::", settings });
      expect(await user.output(["expand", "::sig ::own"])).toBe("first from the library");
    }

    await ofB.stop();
    rewrite(a, "from a");
    rewrite(b, "from b");
    for (const user of [a, b]) await user.output(["sync"]);
    ofB.start();
    for (const user of [a, b]) await expect.poll(() => textsOf(user)).toEqual(["from a", "from b"]);
    expect(configOf(a)).toEqual(configOf(b));
    // Each device writes only its own file, so Syncthing has no conflict of its own to keep.
    expect(readdirSync(ofA.folder).filter((name) => name.includes("sync-conflict"))).toEqual([]);
  },
  240_000,
);
