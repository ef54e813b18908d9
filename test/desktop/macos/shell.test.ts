import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { buildPath } from "../../../host/os/paths.ts";

const rectangle = (x, y, width, height) => ({ origin: { x, y }, size: { width, height } });
const SCREENS = [
  { frame: rectangle(0, 0, 1440, 900), visibleFrame: rectangle(0, 70, 1440, 805) },
  { visibleFrame: rectangle(1440, 0, 1920, 1080) },
];

/** Runs the built script against a stand-in for the bridge, which writes down what is sent. */
function startShell() {
  const [reports, calls, observers, overrides, classes] = [[], [], [], [], {}];
  const known = {
    NSGlassEffectView: undefined,
    NSMakeRect: (...numbers) => numbers,
    NSScreen: { screens: { js: SCREENS, objectAtIndex: (index) => SCREENS[index] } },
    NSString: { alloc: { initWithDataEncoding: (data) => ({ js: data.toString("latin1") }) } },
    NSNotificationCenter: {
      defaultCenter: {
        addObserverSelectorNameObject: (observer, selector, name) =>
          observers.push({ name, hear: observer[selector].implementation }),
      },
    },
    writeData: (line) => reports.push(JSON.parse(line)),
    runModal: 1,
    URLs: { js: [{ path: { js: "/tmp/é" } }] },
  };
  const object = (path) =>
    new Proxy(() => {}, {
      get(_, name) {
        calls.push([`${path}.${name}`]);
        if (name in classes) return { alloc: { init: classes[name] } };
        return name in known ? known[name] : object(`${path}.${name}`);
      },
      set: (_, name, value) => calls.push([`${path}.${name}`, value]) > 0,
      apply(_, __, args) {
        calls.push([path, ...args]);
        return typeof args[0] === "string" && path === "$"
          ? { dataUsingEncoding: () => args[0] }
          : object(path);
      },
    });
  const registerSubclass = ({ name, superclass, methods }) => {
    if (superclass === "NSObject") classes[name] = methods;
    else overrides.push(...Object.values(methods));
  };
  const script = readFileSync(buildPath("ui", "macos-shell.js"), "utf8");
  const log = (message) => expect.unreachable(message);
  runInNewContext(script, {
    $: object("$"),
    ObjC: { import() {}, registerSubclass },
    console: { log },
  });

  const notify = (name, notification) =>
    observers.findLast((each) => each.name === name).hear(notification);
  const read = (bytes) =>
    notify("NSFileHandleReadCompletionNotification", { userInfo: { objectForKey: () => bytes } });
  return {
    reports,
    overrides,
    notify,
    read,
    /** Byte by byte, which cuts every character that has several. */
    send: (command) =>
      Buffer.from(`${JSON.stringify(command)}\n`).forEach((byte) => read(Buffer.of(byte))),
    used: (name) =>
      calls.filter(([path]) => path.endsWith(`.${name}`)).map((call) => call.slice(1)),
  };
}

const bounds = { x: 100, y: 50, width: 300, height: 200 };

test("it reports the screens from the top left, and ends with its input", () => {
  const shell = startShell();
  expect(shell.reports.map(({ type }) => type)).toEqual(["display", "started"]);
  expect(shell.reports[0].display.screens).toEqual([
    { x: 0, y: 25, width: 1440, height: 805 },
    { x: 1440, y: -180, width: 1920, height: 1080 },
  ]);
  expect(shell.used("terminate")).toEqual([]);
  shell.read(Buffer.alloc(0));
  expect(shell.used("terminate")).not.toEqual([]);
});

test("an overridden method inherits its types, which differ between Intel and Apple silicon", () => {
  expect(startShell().overrides.map(({ types }) => types)).toEqual([undefined, undefined]);
});

test("the popup is shown in its place, and takes neither the keyboard nor the front", () => {
  const shell = startShell();
  shell.send({ type: "load", panel: "popup", url: "http://127.0.0.1:1/", focusable: false });
  shell.send({ type: "show", panel: "popup", bounds });
  expect(shell.used("setFrameDisplay").at(-1)).toEqual([[100, 650, 300, 200], true]);
  expect(shell.used("orderFrontRegardless")).toHaveLength(1);
  expect([...shell.used("makeKeyWindow"), ...shell.used("activateIgnoringOtherApps")]).toEqual([]);
});

test("the palette tells when it has the keyboard, and is dismissed on losing it", () => {
  const shell = startShell();
  shell.send({ type: "load", panel: "palette", url: "http://127.0.0.1:1/", focusable: true });
  shell.send({ type: "show", panel: "palette", bounds });
  shell.notify("NSWindowDidBecomeKeyNotification");
  shell.notify("NSWindowDidResignKeyNotification");
  shell.send({ type: "hide", panel: "palette", id: 4 });
  expect(shell.reports.slice(2)).toEqual([
    { type: "keyboard", isOurs: true },
    { type: "keyboard", isOurs: false },
    { type: "dismissed", panel: "palette" },
    { type: "done", id: 4 },
  ]);
});

test("any text reaches the file chooser as it is, and the menu follows the state", () => {
  const shell = startShell();
  const title = `100% "Grüße" 世界 🙂`;
  shell.send({ type: "window", url: "http://127.0.0.1:1/", focus: true });
  shell.send({ type: "choose", id: 1, request: { title, type: "folder" } });
  expect(shell.used("message")).toEqual([[title]]);
  expect(shell.reports.at(-1)).toEqual({ type: "done", id: 1, path: "/tmp/é" });
  shell.send({ type: "tray", state: { paused: true, needsSetup: true } });
  const items = shell.used("addItemWithTitleActionKeyEquivalent");
  expect(items.filter(([, action]) => action === "choose:").map(([label]) => label)).toEqual([
    "Open Tabext",
    "Resume",
    "Finish Setup…",
    "Quit Tabext",
  ]);
});
