import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Connection } from "../../host/desktop/x11/connection.ts";
import { createUser, TABEXT } from "../support/home.ts";
import { processTree, treeMegabytes, wakeUps } from "../support/process-tree.ts";
import { startScreen } from "../support/x11.ts";
import { startAutoKey } from "../support/x11/autokey.ts";
import { KEY, openKeyboard } from "../support/x11/hardware.ts";

/** V8 gives memory back within a minute of its work. */
const SETTLE_MS = 70_000;
const IDLE_MS = 20_000;
const POPUPS = { first: 20, warm: 1000, all: 10_000 };
const [SEMICOLON, ESCAPE, BACKSPACE] = [47, 9, 22];
const LETTERS = [KEY.a, KEY.c, KEY.e, KEY.k, KEY.q, KEY.y];
const WINDOWS_COMING_AND_GOING = 0x8_0000;

/** Opens the popup, searches, closes it and erases the keys. Each one is on the screen before it goes. */
async function usePopup({ x, keyboard }, times) {
  for (let round = 0; round < times; round++) {
    const mapped = x.next("MapNotify", () => true, 5000);
    await keyboard.tap(SEMICOLON, SEMICOLON);
    if (!(await mapped)) throw new Error("The popup did not open.");
    await keyboard.tap(LETTERS[round % LETTERS.length]);
    await sleep(4);
    const unmapped = x.next("UnmapNotify", () => true, 5000);
    await keyboard.tap(BACKSPACE, ESCAPE, BACKSPACE, BACKSPACE);
    await unmapped;
  }
}

async function wakeUpRate(processes) {
  const threads = () => processes.flatMap(({ pid }) => wakeUps(pid));
  const before = new Map(threads());
  await sleep(IDLE_MS);
  const woken = threads().map(([thread, count]) => count - (before.get(thread) ?? 0));
  return woken.reduce((total, count) => total + count) / (IDLE_MS / 1000);
}

async function autoKeyMegabytes() {
  const screen = await startScreen();
  const autoKey = startAutoKey(screen, [{ key: "sig", abbreviation: "!sig", expand: "Best" }]);
  await sleep(IDLE_MS);
  const megabytes = treeMegabytes(autoKey.pid);
  await screen.stop();
  return megabytes;
}

/** PSS shares a file's pages among all who use it. So the app is an xterm, and Node is a copy. */
export default async function benchIdle() {
  const peer = await autoKeyMegabytes();
  const screen = await startScreen();
  const folder = mkdtempSync(join(tmpdir(), "tabext-node-"));
  copyFileSync(process.execPath, join(folder, "node"));
  const user = createUser({}, [join(folder, "node"), TABEXT]);
  const x = await Connection.open(screen.env.DISPLAY);
  try {
    const { child } = await user.start({ env: screen.env });
    await screen.openXterm({ cwd: screen.folder, command: ["cat"] });
    const desk = { x, keyboard: await openKeyboard(screen) };
    x.watch(x.root, WINDOWS_COMING_AND_GOING);
    async function megabytesAfter(popups) {
      await usePopup(desk, popups);
      await sleep(SETTLE_MS);
      return treeMegabytes(child.pid);
    }

    const first = await megabytesAfter(POPUPS.first);
    const processes = processTree(child.pid);
    const rate = await wakeUpRate(processes);
    const warm = await megabytesAfter(POPUPS.warm - POPUPS.first);
    const last = await megabytesAfter(POPUPS.all - POPUPS.warm);
    return [
      {
        what: `idle after the popup was used, all ${processes.length} processes`,
        measured: `${first.toFixed(0)} MB PSS`,
        peer: `AutoKey: ${peer.toFixed(0)} MB`,
        target: "120 MB",
        met: first <= 120,
      },
      {
        what: "the same after 1,000 and after 10,000 popups",
        measured: `${warm.toFixed(0)} and ${last.toFixed(0)} MB PSS`,
        target: "120 MB, and under 5% more",
        met: last <= 120 && last < warm * 1.05,
      },
      {
        what: "idle, wake-ups of all threads",
        measured: `${rate.toFixed(1)} a second`,
        target: "no polling (under 1)",
        met: rate < 1,
      },
    ];
  } finally {
    await x.close();
    await user.remove();
    await screen.stop();
    rmSync(folder, { recursive: true });
  }
}
