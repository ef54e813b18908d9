// Against a model of KWin's one state of modifiers, since a real race cannot be had on demand.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Emitter } from "../../../host/base/emitter.ts";
import { GrabbedKeyboard } from "../../../host/desktop/wayland/helper/grabbed-keyboard.ts";

const [SHIFT, CONTROL, LETTER] = [42, 29, 30];
const MASKS = { [SHIFT]: 1, [CONTROL]: 4 };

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
  const keyboard = new GrabbedKeyboard({
    client,
    listener: { onKey: (key) => key.pass() },
    sendKey: (_time, code, state) =>
      unsent.push(() => code === LETTER && state && kwin.typed.push(kwin.mods)),
    sendModifiers: ([depressed]) => unsent.push(() => setMods(depressed)),
    onTyping() {},
    sharesState: true,
  });
  keyboard.watch({
    modifierKeys: Object.entries(MASKS).map(([code, mask]) => [Number(code) + 8, mask]),
  });

  const user = { down: new Set(), mods: 0, typed: [] };
  function toggle(code) {
    const isDown = !user.down.delete(code);
    if (isDown) user.down.add(code);
    if (isDown && code === LETTER) user.typed.push(user.mods);
    const mask = MASKS[code] ?? 0;
    user.mods ^= mask;
    setMods(isDown ? kwin.mods | mask : kwin.mods & ~mask);
    kwin.events.push(() => keyboard.onKey(0, 0, code, Number(isDown)));
    const { mods, isChanged } = kwin;
    if (isChanged) kwin.events.push(() => keyboard.onModifiers(0, mods, 0, 0, 0));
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

test("however late the agent and KWin take turns, each key has the modifiers that it was typed with", () => {
  const steps = fc.array(fc.constantFrom(SHIFT, CONTROL, LETTER, LETTER, "agent", "kwin"), {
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
});
