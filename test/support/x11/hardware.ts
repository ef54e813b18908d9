import { Connection } from "../../../host/desktop/x11/connection.ts";

/**
 * The server's own keyboard device, which stands for real hardware. xdotool types on another one,
 * and picks the layout group for each key by itself.
 */
export async function openKeyboard(screen) {
  const x = await Connection.open(screen.env.DISPLAY);
  const [xtest, xinput, xkb] = await Promise.all(
    ["xtest", "xinput", "xkb"].map((name) => x.extension(name)),
  );
  const devices = await x.ask((done) => xinput.XIQueryDevice(0, done));
  const device = devices.find(({ name }) => name === "Xvfb keyboard").deviceId;
  screen.onStop(() => x.close());

  function fake(keycode, isDown) {
    const request = Buffer.alloc(36);
    request.set([xtest.majorOpcode, 2, 0, 0, xinput.firstEvent + (isDown ? 1 : 2), keycode]);
    request[35] = device;
    x.sendBytes(request);
    return x.roundTrip();
  }

  return {
    down: (keycode) => fake(keycode, true),
    up: (keycode) => fake(keycode, false),
    async tap(...keycodes) {
      for (const keycode of keycodes)
        await Promise.all([fake(keycode, true), fake(keycode, false)]);
    },
    async lockGroup(group) {
      xkb.LatchLockState(0x100, 0, 0, true, group, 0, 0, false, 0);
      await x.roundTrip();
    },
    /** What a program that died in mid-expansion could have left behind. */
    async leftovers() {
      const bitmap = await x.ask((done) => x.client.QueryKeymap(done));
      const { mods } = await x.ask((done) => xkb.GetState(0x100, done));
      const status = await x.ask((done) => x.client.GrabKeyboard(x.root, 0, 0, 1, 1, done));
      x.client.UngrabKeyboard(0);
      await x.roundTrip();
      return { isKeyDown: bitmap.some(Boolean), mods, isGrabbed: status !== 0 };
    },
    /** Leaves a selection with no owner, as after a login. */
    async clearSelection(selection) {
      const atom = await x.atom(selection);
      x.client.SetSelectionOwner(0, atom);
      const owner = await x.ask((done) => x.client.GetSelectionOwner(atom, done));
      if (owner !== 0) throw new Error(`${selection} still has an owner.`);
    },
    /** Has the server drop the program that owns a selection. */
    async disconnectOwnerOf(selection) {
      const atom = await x.atom(selection);
      x.client.KillClient(await x.ask((done) => x.client.GetSelectionOwner(atom, done)));
      await x.roundTrip();
    },
  };
}

export const NO_LEFTOVERS = { isKeyDown: false, mods: 0, isGrabbed: false };

/** Key codes, named by their place on a US keyboard. */
export const KEY = {
  a: 38,
  c: 54,
  e: 26,
  k: 45,
  q: 24,
  y: 29,
  one: 10,
  equals: 21,
  semicolon: 47,
  slash: 61,
  shift: 50,
  control: 37,
  altGr: 108,
  home: 110,
};

/** Where X has another name for a key than Tabext. */
export const X_NAMES = { Backspace: "BackSpace", Enter: "Return" };
