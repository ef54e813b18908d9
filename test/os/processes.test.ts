import { describe, expect, onTestFinished, test } from "vitest";
import * as linux from "../../host/os/linux/processes.ts";
import * as macos from "../../host/os/macos/processes.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";

// The way of macOS is ps and lsof, with options that both systems have.
describe.skipIf(lacks(...SCREEN_PACKAGES)).each(Object.entries({ linux, macos }))(
  "working folders, found the way of %s",
  (_name, { workingFoldersOf }) => {
    test("a terminal gives the folder that its shell is in, and a dead process none", async () => {
      const screen = await startScreen();
      onTestFinished(() => screen.stop());
      const folder = testUser().folder("my pröject");
      const shell = ["sh", "-c", 'cd "$0" && exec sleep 100', folder];
      const { pid } = screen.launch("xterm", ["-e", ...shell]);
      await expect
        .poll(async () => (await workingFoldersOf(pid, "C.UTF-8")).terminals)
        .toEqual([folder]);
      expect(await workingFoldersOf(2 ** 30)).toEqual({ terminals: [], own: [] });
    });
  },
);
