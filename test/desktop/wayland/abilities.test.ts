import { expect, test } from "vitest";
import { describeAbilities } from "../../../host/desktop/wayland/abilities.ts";
import { createUser } from "../../support/home.ts";
import { lacks } from "../../support/needs.ts";

const ALL = {
  compositor: "wlroots",
  keys: "all-apps",
  pressesKeys: true,
  hearsClicks: false,
  hasClipboard: true,
  hasPanels: true,
  knowsWindows: true,
};

// No compositor that runs here lacks these.
test.each([
  [{ keys: "no-protocol" }, "lacks input-method-v2"],
  [{ knowsWindows: false }, "cannot tell an app from a lock screen"],
  [{ hasClipboard: false }, "no data-control"],
  [{ hasPanels: false }, "lacks layer-shell"],
])("a compositor with %o has one line that does not work", (lack, words) => {
  const failing = describeAbilities({ ...ALL, ...lack }, true).filter(({ works }) => !works);
  expect(failing.map(({ detail }) => detail)).toEqual([expect.stringContaining(words)]);
});

test.skipIf(lacks())(
  "with no compositor behind WAYLAND_DISPLAY, the host starts and says where it looked",
  async ({ onTestFinished }) => {
    const user = createUser();
    onTestFinished(() => user.remove());
    const host = await user.start({ env: { WAYLAND_DISPLAY: "gone", XDG_RUNTIME_DIR: user.root } });
    await expect.poll(() => host.log).toContain("in the playground there");
    expect(host.log).toContain(`No Wayland compositor answers at ${user.root}/gone.`);
  },
);
