import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { WireClient } from "../../../../host/desktop/wayland/wire/client.ts";
import { sendKeymap } from "../../../../host/desktop/wayland/wire/seat.ts";
import { firstLine } from "../../../support/x11/waiting.ts";
import { inRoot } from "./root.ts";
import { CODES } from "./typist.ts";

const MASKS = {
  [CODES.shift]: 1,
  [CODES.ctrl]: 4,
  [CODES.alt]: 8,
  [CODES.super]: 64,
  [CODES.altgr]: 128,
};
const CAPS_LOCK = 2;
const MAIN_BUTTON = 0x110;
const POINTERS = { requests: { create_virtual_pointer: "on" } };
const POINTER = {
  requests: { motion: "uff", motion_absolute: "uuuuu", button: "uuu", axis: "uuf", frame: "" },
};

const keymapOf = (layout) => `xkb_keymap {
  xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
  xkb_compat { include "complete" }; xkb_symbols { include "pc+${layout}+inet(evdev)" }; };`;

/** A keyboard and a mouse that sway takes for the user's. `extent` gives the size of all screens. */
async function plugIn(env, layout, extent) {
  const client = await WireClient.open(env);
  const seat = client.bind("wl_seat");
  const keyboards = client.bind("zwp_virtual_keyboard_manager_v1");
  const keyboard = client.create("zwp_virtual_keyboard_v1");
  keyboards.send("create_virtual_keyboard", seat, keyboard);
  sendKeymap(keyboard, keymapOf(layout));
  const pointers = client.bind(POINTERS, {
    global: client.find("zwlr_virtual_pointer_manager_v1"),
  });
  const pointer = client.create(POINTER);
  pointers.send("create_virtual_pointer", seat, pointer);
  await client.roundTrip();

  const now = () => Number(process.hrtime.bigint() / 1_000_000n);
  const state = { held: 0, locked: 0 };
  function point(...request) {
    pointer.send(...request);
    pointer.send("frame");
    return client.roundTrip();
  }
  return {
    close: () => client.close(),
    key(code, isDown) {
      keyboard.send("key", now(), code, Number(isDown));
      if (code === CODES.CapsLock && isDown) state.locked ^= CAPS_LOCK;
      if (code in MASKS) state.held = isDown ? state.held | MASKS[code] : state.held & ~MASKS[code];
      keyboard.send("modifiers", state.held, 0, state.locked, 0);
      return client.roundTrip();
    },
    move: (x, y) =>
      point("motion_absolute", now(), Math.round(x), Math.round(y), extent.width, extent.height),
    button: (isDown) => point("button", now(), MAIN_BUTTON, Number(isDown)),
  };
}

/** Gives the variables of a session on it, the user's devices, and a way to take its picture. */
export async function startSway(programs, { size, layout = "us", scale = 1, outputs = 1 }) {
  const config = join(programs.folder, "sway.conf");
  const width = Math.round(size.width / scale);
  const lines = [
    `output * mode ${size.width}x${size.height}`,
    `output HEADLESS-1 position 0 0 scale ${scale}`,
    `output HEADLESS-2 position ${width} 0`,
    "default_border none",
    "default_floating_border none",
    "focus_follows_mouse no",
    "swaybg_command -",
    "exec 'echo $WAYLAND_DISPLAY $DISPLAY $SWAYSOCK'",
  ];
  writeFileSync(config, lines.join("\n"));
  const headless = {
    WLR_BACKENDS: "headless",
    WLR_RENDERER: "pixman",
    WLR_LIBINPUT_NO_DEVICES: "1",
    WLR_HEADLESS_OUTPUTS: String(outputs),
  };
  const child = programs.launch(...inRoot("sway", ["-c", config]), {
    env: { ...headless, WAYLAND_DISPLAY: undefined, DISPLAY: undefined },
  });
  const [WAYLAND_DISPLAY, DISPLAY, SWAYSOCK] = (await firstLine(child)).split(" ");
  const own = { XDG_RUNTIME_DIR: programs.folder, WAYLAND_DISPLAY };
  const extent = {
    width: width + (outputs - 1) * size.width,
    height: outputs > 1 ? size.height : Math.round(size.height / scale),
  };
  const device = await plugIn(own, layout, extent);
  programs.onStop(device.close);
  return {
    child,
    device,
    env: { WAYLAND_DISPLAY, DISPLAY, SWAYSOCK, XDG_CURRENT_DESKTOP: "sway" },
    /** Gives what unlocks it. */
    async lock() {
      const locker = programs.launch(
        ...inRoot("sh", ["-c", "echo $$; exec swaylock --ready-fd 1"]),
      );
      const lines = createInterface({ input: locker.stdout })[Symbol.asyncIterator]();
      const [pid] = [await lines.next(), await lines.next()];
      return () => process.kill(Number(pid.value), "SIGUSR1");
    },
    screenshot: (file) =>
      programs.run(...inRoot("env", [`WAYLAND_DISPLAY=${WAYLAND_DISPLAY}`, "grim", file])),
  };
}
