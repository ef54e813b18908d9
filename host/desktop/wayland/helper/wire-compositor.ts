import type { Compositor, Listener } from "../agent/compositor.ts";
import type { WireClient } from "../wire/client.ts";
import { compositorOf } from "../wire/compositor-kind.ts";
import { DataControl } from "./data-control.ts";
import { InputMethodV1 } from "./input-method-v1.ts";
import { InputMethodV2 } from "./input-method-v2.ts";
import type { InputMethod } from "./input-method.ts";
import { KWin } from "./kwin.ts";
import { Outputs } from "./outputs.ts";
import { Panels } from "./panels.ts";
import { Sheets } from "./sheets.ts";
import { type OnWindow, Toplevels } from "./windows.ts";

/** A compositor that is reached through Wayland's protocols. Scripts go beside `socketPath`. */
export async function wireCompositor(
  client: WireClient,
  listener: Listener,
  socketPath: string,
): Promise<Compositor & { stop(): Promise<void> }> {
  const onWindow: OnWindow = (window) => {
    listener.onNews({ type: "window", window });
    inputMethod.noteWindow(window !== undefined);
  };
  const outputs = new Outputs(client);
  outputs.changed.on((screens) => listener.onNews({ type: "screens", screens, scale: 1 }));
  const sheets = new Sheets(client);
  const compositor = compositorOf(client);
  const kwin = compositor === "kwin" ? new KWin(socketPath, onWindow) : undefined;
  const windows = kwin ?? new Toplevels(client, outputs, onWindow);
  const inputMethod: InputMethod = kwin
    ? new InputMethodV1(client, listener, kwin)
    : new InputMethodV2({ client, listener, sheets, outputs });
  const clipboard = new DataControl(client, listener);
  const { show, hide, pointer } = new Panels({ client, listener, sheets, outputs, inputMethod });
  // The first brings the seat's devices, and the second its keymap.
  await client.roundTrip();
  await client.roundTrip();

  const { output, watch, commit, modifiers } = inputMethod;
  return {
    get abilities() {
      return {
        compositor,
        ...inputMethod.abilities,
        hearsClicks: false,
        hasClipboard: clipboard.isAvailable,
        hasPanels: sheets.isAvailable,
        knowsWindows: windows.isAvailable,
      };
    },
    output,
    watch,
    commit,
    modifiers,
    show,
    hide,
    pointer,
    read: clipboard.read,
    offer: clipboard.offer,
    welcome: (isHost) => inputMethod.welcome(isHost),
    caret: () => (inputMethod.hasField ? "hidden" : undefined),
    activate: (id) => windows.activate(id),
    async stop() {
      await Promise.all([kwin?.stop(), inputMethod.abilities.pressesKeys && kwin?.endContext()]);
    },
  };
}
