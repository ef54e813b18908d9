import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { Accessibility } from "../../../host/desktop/linux/accessibility/accessibility.ts";
import { Audience } from "../../../host/desktop/linux/screen-reader/audience.ts";
import { ScreenReader } from "../../../host/desktop/linux/screen-reader/screen-reader.ts";
import { ANNOUNCEMENT, hearAnnouncements } from "../../support/announcements.ts";
import { lacks } from "../../support/needs.ts";
import { BROKEN_SESSIONS, joinBus } from "../../support/session-bus.ts";
import { SCREEN_PACKAGES, startScreen, until } from "../../support/x11.ts";

const SHOWING = "object:state-changed:showing";

function openReader(env) {
  const reader = new ScreenReader(env);
  onTestFinished(() => reader.stop());
  return reader;
}

describe.skipIf(lacks(...SCREEN_PACKAGES))("what a screen reader is told", () => {
  let screen;

  beforeEach(async () => {
    screen = await startScreen();
  });
  afterEach(() => {
    vi.useRealTimers();
    return screen.stop();
  });

  async function listen(...types) {
    const heard = await hearAnnouncements(screen, types);
    return { ...heard, hears: (text) => expect.poll(heard.texts).toContain(text) };
  }

  async function accessibilityBus() {
    const session = await joinBus(screen.env.DBUS_SESSION_BUS_ADDRESS);
    const [address] = await session.call(
      "org.a11y.Bus",
      "/org/a11y/bus",
      "org.a11y.Bus.GetAddress",
    );
    const [launcherPid] = await session.askBus("GetConnectionUnixProcessID", "s", "org.a11y.Bus");
    return { address, launcherPid, session };
  }

  /** Counts the requests for silence, where speech-dispatcher would get them. */
  async function serveSpeech() {
    const speech = { cuts: 0 };
    const server = createServer((socket) => {
      createInterface({ input: socket }).on("line", (line) => {
        if (line === "CANCEL all") speech.cuts += 1;
        if (line === "QUIT") socket.end();
      });
    });
    const folder = join(screen.folder, "speech-dispatcher");
    mkdirSync(folder);
    await once(server.listen(join(folder, "speechd.sock")), "listening");
    onTestFinished(() => void server.close());
    return speech;
  }

  test("one that knows announcements gets them, and nothing twice", async () => {
    const listener = await listen(ANNOUNCEMENT, SHOWING);
    const reader = openReader(screen.env);
    reader.say("sig, Grüße 🙂, 1 of 12");
    await listener.hears("sig, Grüße 🙂, 1 of 12");
    reader.say("a\0b \ud83d");
    await listener.hears("a b \ufffd");
    expect(listener.events().map(({ type }) => type)).toEqual([ANNOUNCEMENT, ANNOUNCEMENT]);
  });

  test("an older one gets a notification, which has the newest text each time", async () => {
    const listener = await listen("object:state-changed");
    const reader = openReader(screen.env);
    for (const text of ["first", "second"]) {
      reader.say(text);
      await listener.hears(text);
      const expected = { type: SHOWING, role: "notification", text };
      expect(listener.events().at(-1)).toMatchObject(expected);
    }
  });

  test("of rows that fly by, only the last is told", async () => {
    const listener = await listen(ANNOUNCEMENT);
    const reader = openReader(screen.env);
    for (let row = 1; row <= 50; row++) reader.say(`row ${row}`);
    await expect.poll(listener.texts).toEqual(["row 50"]);
  });

  test("speech is cut off only while it may still be ours", async () => {
    const [listener, speech] = await Promise.all([listen(ANNOUNCEMENT), serveSpeech()]);
    vi.useFakeTimers({ toFake: ["performance"] });
    const reader = openReader(screen.env);
    async function cutsAfter(text) {
      reader.say(text);
      await until(() => listener.texts().includes(text), text);
      return speech.cuts;
    }
    expect(await cutsAfter("one")).toBe(0);
    expect(await cutsAfter("two")).toBe(1);
    vi.advanceTimersByTime(60_000);
    expect(await cutsAfter("three")).toBe(1);
    reader.hush();
    await until(() => speech.cuts === 2, "the silence");
    expect(await cutsAfter("four")).toBe(2);
  });

  test("there is a way to speak only while somebody listens for it", async () => {
    await listen("object:state-changed:focused", "window");
    const audience = new Audience((await accessibilityBus()).address);
    onTestFinished(() => audience.close());
    expect(await audience.voice()).toBeUndefined();
    const listener = await listen(ANNOUNCEMENT);
    await expect.poll(() => audience.voice()).toBeDefined();
    listener.child.kill();
    await expect.poll(() => audience.voice()).toBeUndefined();
  });

  test("it goes on after the accessibility bus has been started anew", async () => {
    const first = await listen(ANNOUNCEMENT);
    const reader = openReader(screen.env);
    reader.say("before");
    await first.hears("before");
    const { launcherPid, session } = await accessibilityBus();
    process.kill(launcherPid);
    await expect.poll(() => session.askBus("NameHasOwner", "s", "org.a11y.Bus")).toEqual([false]);
    const second = await listen(ANNOUNCEMENT);
    reader.say("after");
    await second.hears("after");
  });

  test("a registry that was too busy to answer is asked again", async () => {
    await listen(ANNOUNCEMENT);
    const { address } = await accessibilityBus();
    const { askBus } = await joinBus(address);
    const [pid] = await askBus("GetConnectionUnixProcessID", "s", "org.a11y.atspi.Registry");
    const audience = new Audience(address);
    onTestFinished(() => audience.close());
    process.kill(pid, "SIGSTOP");
    expect(await audience.voice()).toBeUndefined();
    process.kill(pid, "SIGCONT");
    await expect.poll(() => audience.voice()).toBeDefined();
  });

  test("Tabext's own view of the focus stays on the user's field", async () => {
    const listener = await listen(SHOWING);
    const app = await screen.openGtk();
    const accessibility = new Accessibility((await accessibilityBus()).address);
    onTestFinished(() => accessibility.close());
    await until(async () => {
      await accessibility.noteWindow(app.child.pid);
      return accessibility.field;
    }, "the field");
    const entered = [];
    accessibility.entered.on(({ field }) => entered.push(field.isPassword));
    openReader(screen.env).say("row");
    await listener.hears("row");
    await app.focus("password");
    await expect.poll(() => entered).toEqual([true]);
  });
});

test.skipIf(lacks()).each(Object.keys(BROKEN_SESSIONS))(
  "speaking gives up with %s",
  async (fault) => {
    const env = await BROKEN_SESSIONS[fault]();
    const audience = new Audience(env.DBUS_SESSION_BUS_ADDRESS ?? `unix:path=${env.HOME}/bus`);
    onTestFinished(() => audience.close());
    openReader(env).say("row");
    expect(await audience.voice()).toBeUndefined();
  },
);
