import { describe, expect, it } from "vitest";
import { projectInFocus } from "../../host/config/follow-focus.ts";
import { testUser } from "../support/user.ts";

describe("the project that a window's title names", () => {
  it.each([
    ["Code", "● a.ts - known - Visual Studio Code", "known"],
    ["Code", "a.ts - unseen - Visual Studio Code", "unseen"],
    ["jetbrains-idea", "unseen – a.ts", "unseen"],
    ["dev.zed.Zed", "unseen — a.ts", "unseen"],
    ["Gvim", "a.ts + (ROOT/unseen/src) - GVIM", "unseen"],
    ["Sublime_text", "ROOT/unseen/src/a.ts • (unseen) - Sublime Text", "unseen"],
    ["Mousepad", "*ROOT/unseen/src/a.ts - Mousepad", "unseen"],
    ["Code", "a.ts - plain - Visual Studio Code", undefined],
    ["konsole", "tmp : unseen", undefined],
    ["Chromium", "ROOT/unseen - Chromium", undefined],
  ])("in %s, %j, is %s", async (id, written, name) => {
    const user = testUser();
    const files = { ".tabext.json": {}, "src/a.ts": "" };
    const roots = { known: user.folder("known", files), unseen: user.folder("unseen", files) };
    user.folder("plain");
    const focus = { app: { id, name: id }, title: written.replace("ROOT", user.root) };
    const found = await projectInFocus(focus, [{ root: roots.known, name: "known" }]);
    expect(found?.root).toBe(roots[name]);
  });
});
