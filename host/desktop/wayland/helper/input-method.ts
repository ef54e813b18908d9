import type { Compositor } from "../agent/compositor.ts";
import type { Abilities } from "../protocol.ts";
import type { Remote } from "../wire/client.ts";

/** The way to a compositor's keys and text fields, in one of the two protocols for it. */
export interface InputMethod extends Pick<Compositor, "output" | "watch" | "commit" | "modifiers"> {
  readonly abilities: Pick<Abilities, "keys" | "pressesKeys">;
  readonly hasField: boolean;
  welcome(isHost: boolean): Promise<void>;
  /** While there is none, the keyboard is with a lock screen or with the desktop itself. */
  noteWindow(isThere: boolean): void;
  /** Has the compositor keep this surface at the caret. Gives what undoes that. */
  placeAtCaret(surface: Remote<"wl_surface">): () => void;
}
