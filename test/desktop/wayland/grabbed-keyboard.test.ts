// Against a model of KWin's one state of modifiers, since a real race cannot be had on demand.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Emitter } from "../../../host/base/emitter.ts";
import { GrabbedKeyboard } from "../../../host/desktop/wayland/helper/grabbed-keyboard.ts";
import { KeyState } from "../../../host/desktop/wayland/helper/key-state.ts";
import { lacks } from "../../support/needs.ts";

const [SHIFT, CONTROL, CAPS, LETTER] = [42, 29, 58, 30];
const MASKS = { [SHIFT]: 1, [CONTROL]: 4 };
const LOCKED = 2;
const KEYMAP = `xkb_keymap {
  xkb_keycodes { <SH> = 50; <CT> = 37; <CA> = 66; <A> = 38; };
  xkb_types { type "ONE_LEVEL" { modifiers = none; }; };
  xkb_compat {};
  xkb_symbols {
    key <SH> { [Shift_L], actions = [SetMods(modifiers = Shift)] };
    key <CT> { [Control_L], actions = [SetMods(modifiers = Control)] };
    key <CA> { [Caps_Lock], actions = [LockMods(modifiers = Lock)] };
    key <A> { [a] };
  };
};`;

/** Caps Lock locks as it goes down, or else unlocks as it comes up. */
function moved(keyboard, code, isDown) {
  const { mods } = keyboard;
  if (code !== CAPS) return isDown ? mods | (MASKS[code] ?? 0) : mods & ~(MASKS[code] ?? 0);
  if (isDown) keyboard.unlocks = mods & LOCKED;
  return isDown ? mods | LOCKED : mods & ~keyboard.unlocks;
}

function setUp() {
  const kwin = { mods: 0, isChanged: false, events: [], batches: [], typed: [] };
  const setMods = (mods) => {
    kwin.isChanged ||= mods !== kwin.mods;
    kwin.mods = mods;
  };
  let unsent = [];
  const client = {
    flushing: new Emitter(),
    afterSync: (done) => unsent.push(() => kwin.events.push(done)),
  };
  const ownState = new KeyState();
  ownState.useKeymap(KEYMAP);
  const keyboard = new GrabbedKeyboard({
    client,
    listener: { onKey: (key) => key.pass() },
    sendKey: (_time, code, state) =>
      unsent.push(() => code === LETTER && state && kwin.typed.push(kwin.mods)),
    sendModifiers: ([depressed, , locked]) =>
      unsent.push(() => setMods((depressed & ~LOCKED) | locked)),
    onTyping() {},
    ownState,
  });
  const user = { down: new Set(), mods: 0, typed: [] };
  function toggle(code) {
    const isDown = !user.down.delete(code);
    if (isDown) user.down.add(code);
    if (isDown && code === LETTER) user.typed.push(user.mods);
    user.mods = moved(user, code, isDown);
    setMods(moved(kwin, code, isDown));
    kwin.events.push(() => keyboard.onKey(0, 0, code, Number(isDown)));
    const { mods, isChanged } = kwin;
    if (isChanged)
      kwin.events.push(() => keyboard.onModifiers(0, mods & ~LOCKED, 0, mods & LOCKED, 0));
    kwin.isChanged = false;
  }
  const turns = {
    agent() {
      for (const event of kwin.events.splice(0)) event();
      if (unsent.length > 0) client.flushing.emit();
      kwin.batches.push(unsent);
      unsent = [];
    },
    kwin: () =>
      kwin.batches
        .splice(0)
        .flat()
        .forEach((request) => request()),
  };
  return { kwin, user, toggle, turns };
}

test.skipIf(lacks("libxkbcommon0"))(
  "however late the agent and KWin take turns, each key has the modifiers that it was typed with",
  () => {
    const steps = fc.array(fc.constantFrom(SHIFT, CONTROL, CAPS, LETTER, LETTER, "agent", "kwin"), {
      maxLength: 60,
      size: "max",
    });
    const property = fc.property(steps, (all) => {
      const { kwin, user, toggle, turns } = setUp();
      for (const step of [...all, "agent", "kwin", "agent", "kwin"]) (turns[step] ?? toggle)(step);
      expect(kwin.typed).toEqual(user.typed);
      expect(kwin.mods).toBe(user.mods);
    });
    fc.assert(property, { seed: 17, numRuns: 3000 });
  },
);
