import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Fingers } from "../../../host/desktop/wayland/agent/fingers.ts";
import { Valve } from "../../../host/desktop/wayland/agent/valve.ts";

const [SHIFT, CONTROL, TAB, LEAD_IN, OURS] = [50, 37, 23, 47, 55];
const LETTERS = [38, 39, 40];
const MASKS = new Map([
  [SHIFT, 1],
  [CONTROL, 4],
]);
const WATCH = {
  strokes: [[TAB, 0]],
  leadIns: [[LEAD_IN, 0]],
  takesAll: false,
  modifierKeys: [...MASKS],
};

const maskOf = (down) => [...down].reduce((mask, keycode) => mask | (MASKS.get(keycode) ?? 0), 0);

/** The app follows the modifier keys by itself, as Xwayland does. */
function setUp() {
  const app = { down: new Set(), typed: [] };
  function deliver(keycode, isDown) {
    if (isDown && !MASKS.has(keycode)) app.typed.push([keycode, maskOf(app.down)]);
    app.down[isDown ? "add" : "delete"](keycode);
  }
  const fingers = new Fingers({ send: ({ keycode }, isDown) => deliver(keycode, isDown) });
  const news = [];
  const valve = new Valve(fingers, (each) => news.push(each));
  valve.isPrivate = false;
  valve.watch(WATCH);

  const user = { down: new Set(), typed: [] };
  function toggle(keycode) {
    const [isDown, mods] = [!user.down.has(keycode), maskOf(user.down)];
    if (isDown && !MASKS.has(keycode)) user.typed.push([keycode, mods]);
    user.down[isDown ? "add" : "delete"](keycode);
    valve.hear({ keycode, mods, group: 0, isDown, pass: () => deliver(keycode, isDown) });
  }
  const tap = (...keycodes) => keycodes.forEach((keycode) => [toggle(keycode), toggle(keycode)]);
  const keys = () => news.filter(({ type }) => type === "key");
  return { app, user, valve, fingers, news, keys, toggle, tap };
}

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("whatever the host does meanwhile, keys keep their order and their modifiers, and none stays down", () => {
  const step = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(SHIFT, CONTROL, TAB, LEAD_IN, ...LETTERS) },
    { weight: 3, arbitrary: fc.constantFrom("answer", "answer", "open", "edit", "wait") },
  );
  const property = fc.property(fc.array(step, { maxLength: 80, size: "max" }), (steps) => {
    const { app, user, valve, fingers, keys, toggle } = setUp();
    const isWanted = ([keycode, mods]) => keycode === TAB && mods === 0;
    let answered = 0;
    let edits = 0;
    const kept = () => keys().filter(({ fate }) => fate === "kept");
    const host = {
      answer() {
        const key = kept()[answered];
        if (!key) return;
        answered += 1;
        valve.answer(!isWanted([key.keycode, key.mods]));
      },
      wait() {
        valve.noteHostAlive();
        vi.advanceTimersByTime(200);
      },
      open: () => valve.open(keys().length),
      edit() {
        valve.hold();
        fingers.tap({ keycode: OURS, mods: 4, group: 0 });
        edits += 1;
      },
    };
    for (const each of steps) (host[each] ?? toggle)(each);
    for (const keycode of Array.from(user.down)) toggle(keycode);
    while (!host.open()) host.answer();

    expect(keys().map(({ keycode, mods }) => [keycode, mods])).toEqual(user.typed);
    expect(app.typed.filter(([keycode]) => keycode !== OURS)).toEqual(
      user.typed.filter((key) => !isWanted(key)),
    );
    expect(app.typed.filter(([keycode]) => keycode === OURS)).toEqual(
      Array.from({ length: edits }, () => [OURS, 4]),
    );
    expect([...app.down]).toEqual([]);
  });
  fc.assert(property, { seed: 17, numRuns: 1000 });
});

test("an ordinary key never waits for the host", () => {
  const { app, user, tap } = setUp();
  tap(...LETTERS, LEAD_IN);
  expect(app.typed).toEqual(user.typed);
});

test("a silent host holds keys for under a second, and hears no more until it resumes", () => {
  const { app, user, valve, news, keys, tap } = setUp();
  tap(LEAD_IN, TAB, ...LETTERS);
  expect(app.typed).toHaveLength(1);
  vi.advanceTimersByTime(900);
  expect(app.typed).toEqual(user.typed);
  expect(news.at(-1)).toEqual({ type: "lapsed" });

  valve.hold();
  tap(TAB);
  expect(app.typed).toEqual(user.typed);
  expect(keys()).toHaveLength(5);
  valve.resume();
  tap(TAB);
  expect(keys().at(-1).fate).toBe("kept");
});

test("a host that answers may hold keys for as long as a form takes", () => {
  const { app, valve, tap } = setUp();
  valve.hold();
  tap(...LETTERS);
  for (let turn = 0; turn < 20; turn++) {
    vi.advanceTimersByTime(500);
    valve.noteHostAlive();
  }
  expect(app.typed).toEqual([]);
  valve.watch(undefined);
  expect(app.typed).toHaveLength(LETTERS.length);
});

test("a key that is kept for long is let go, though its release is never heard", () => {
  const { app, valve, keys, toggle } = setUp();
  valve.hold();
  [SHIFT, LETTERS[0]].forEach(toggle);
  vi.advanceTimersByTime(400);
  valve.answer(true);
  valve.open(keys().length);
  expect(app.typed).toEqual([[LETTERS[0], 1]]);
  expect(app.down.has(LETTERS[0])).toBe(false);
});

test("nothing is told of a password, not even of wanted keys", () => {
  const { app, user, valve, news, tap } = setUp();
  valve.isPrivate = true;
  tap(LEAD_IN, TAB, ...LETTERS);
  expect(app.typed).toEqual(user.typed);
  expect(news).toEqual([]);
  valve.isPrivate = false;
  tap(LETTERS[0]);
  expect(news.map(({ type }) => type)).toEqual(["gap", "key", "released"]);
});
