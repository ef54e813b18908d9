import { FIRST_KEYCODE } from "../../linux/keysyms.ts";
import type { Listener } from "../agent/compositor.ts";
import type { Abilities, TextField, Watch } from "../protocol.ts";
import { followBindings } from "../sway.ts";
import type { Remote, WireClient } from "../wire/client.ts";
import { followDevice, readKeymap, sendKeymap } from "../wire/seat.ts";
import { fieldOf, FieldWatch, type Surroundings } from "./field-watch.ts";
import { GrabbedKeyboard } from "./grabbed-keyboard.ts";
import type { InputMethod } from "./input-method.ts";
import { type LockParts, LockWatch } from "./lock-watch.ts";
import { usesOtherInputMethod } from "./other-input-method.ts";

const PURPOSES = { pin: 9, terminal: 13 };
/** Only compositors on wlroots have this. They drop a commit that crosses news of the field. */
const SIGN_OF_WLROOTS = "zwlr_export_dmabuf_manager_v1";
const MOST_COMMITS = 5;
/** Mod3. With it, a key that has no symbol matches no binding. */
const UNUSED_MODIFIER = 0x20;

/** input-method-v2 and the virtual keyboard: sway, Hyprland and their like. */
export class InputMethodV2 implements InputMethod {
  readonly output: GrabbedKeyboard;
  readonly #client: WireClient;
  readonly #listener: Listener;
  readonly #fields: FieldWatch;
  readonly #lock: LockWatch;
  readonly #seat: Remote<"wl_seat"> | undefined;
  readonly #manager: Remote<"zwp_input_method_manager_v2"> | undefined;
  readonly #virtual: Remote<"zwp_virtual_keyboard_v1"> | undefined;
  readonly #popups = new Set<() => void>();
  #method: Remote<"zwp_input_method_v2"> | undefined;
  #grab: Remote<"zwp_input_method_keyboard_grab_v2"> | undefined;
  #keymap: string | undefined;
  #serial = 0;
  #isSlotTaken = false;
  #isWatched = false;
  #hasWindow = false;
  #wasWithoutWindow = true;

  constructor(parts: Omit<LockParts, "onChange"> & { listener: Listener }) {
    const { client, listener } = parts;
    this.#lock = new LockWatch({ ...parts, onChange: () => this.#onLockChange() });
    followBindings(process.env, () => this.#onBinding());
    this.#client = client;
    this.#listener = listener;
    this.#fields = new FieldWatch(listener);
    this.#seat = client.bind("wl_seat");
    this.#manager = client.bind("zwp_input_method_manager_v2");
    const keyboards = client.bind("zwp_virtual_keyboard_manager_v1");
    const virtual = keyboards && client.create("zwp_virtual_keyboard_v1");
    if (virtual) keyboards?.send("create_virtual_keyboard", this.#seat, virtual);
    this.#virtual = virtual;
    this.output = new GrabbedKeyboard({
      client,
      listener,
      sendKey: (...key) => this.#keymap && virtual?.send("key", ...key),
      sendModifiers: (state) => this.#keymap && virtual?.send("modifiers", ...state),
      onTyping: () => this.#fields.noteTyping(),
    });
    followDevice(client, "wl_keyboard", {
      keymap: (_format, file, size) => {
        const text = readKeymap(file, size);
        if (!this.#grab) this.#useKeymap(text);
      },
    });
  }

  get abilities(): Pick<Abilities, "keys" | "pressesKeys"> {
    const pressesKeys = this.#virtual !== undefined;
    if (!this.#manager || !pressesKeys) return { keys: "no-protocol", pressesKeys };
    return { keys: this.#isSlotTaken ? "slot-taken" : "all-apps", pressesKeys };
  }

  get hasField(): boolean {
    return this.#fields.field !== undefined;
  }

  modifiers = (): number => this.output.mods;

  async welcome(isHost: boolean): Promise<void> {
    if (!isHost || this.#method || this.abilities.keys === "no-protocol") return;
    this.#isSlotTaken = await usesOtherInputMethod(process.env);
    if (!this.#isSlotTaken) this.#claimSlot();
    await this.#client.roundTrip();
  }

  watch = (watch: Watch | undefined): void => {
    this.#isWatched = watch !== undefined;
    this.#settleGrab();
    if (!watch) this.#leaveSlot();
  };

  /** From one window to the next, there is none for a moment. */
  noteWindow(isThere: boolean): void {
    if (isThere && this.#wasWithoutWindow) this.#lock.doubt();
    this.#hasWindow = isThere;
    this.#client.afterSync(() => {
      this.#wasWithoutWindow = !this.#hasWindow;
      this.#settleGrab();
    });
  }

  commit = async (text: string): Promise<boolean> => {
    for (let tries = 0; tries < MOST_COMMITS && this.#method && this.hasField; tries++) {
      const serial = this.#serial;
      // The compositor does these three in one go, so the first tells what the last will meet.
      const isCurrent = new Promise((tell) =>
        this.#client.afterSync(() => tell(serial === this.#serial)),
      );
      this.#method.send("commit_string", text);
      this.#method.send("commit", serial);
      this.#fields.noteTyping();
      if ((await isCurrent) || !this.#client.find(SIGN_OF_WLROOTS)) return true;
    }
    return false;
  };

  placeAtCaret(surface: Remote<"wl_surface">): () => void {
    if (!this.#method) return () => {};
    const popup = this.#client.create("zwp_input_popup_surface_v2");
    this.#method.send("get_input_popup_surface", popup, surface);
    const destroy = (): void => void (this.#popups.delete(destroy) && popup.send("destroy"));
    this.#popups.add(destroy);
    return destroy;
  }

  #claimSlot(): void {
    let field: TextField | undefined;
    let surroundings: Surroundings | undefined;
    const begin = (newField: TextField | undefined): void => {
      field = newField;
      surroundings = undefined;
    };
    this.#serial = 0;
    this.#method = this.#client.create("zwp_input_method_v2", {
      activate: () => begin(fieldOf(0, 0, PURPOSES)),
      deactivate: () => begin(undefined),
      surrounding_text: (text, cursor, anchor) =>
        (surroundings = field && { text, cursor, anchor }),
      content_type: (hint, purpose) => (field &&= fieldOf(hint, purpose, PURPOSES)),
      done: () => {
        this.#serial += 1;
        // Chromium tells no more of its caret until it has had an answer.
        if (field) this.#method?.send("commit", this.#serial);
        if (field && !field.isSecret) this.#lock.trust();
        else if (!field && this.hasField) this.#lock.doubt();
        this.#fields.setField(field);
        this.#fields.noteSurroundings(surroundings);
      },
      unavailable: () => {
        this.#isSlotTaken = true;
        this.#leaveSlot();
      },
    });
    this.#manager?.send("get_input_method", this.#seat, this.#method);
  }

  #leaveSlot(): void {
    for (const destroy of this.#popups) destroy();
    this.#method?.send("destroy");
    this.#method = undefined;
    this.#fields.setField(undefined);
  }

  #onLockChange(): void {
    this.#listener.onDoubt(this.#lock.mayBeLocked);
    this.#settleGrab();
  }

  /**
   * sway has kept a press or a release to itself. Our keyboard must not be left with that key down,
   * nor set off a binding for a release, as a modifier would that it has pressed with no other key.
   */
  #onBinding(): void {
    if (!this.#grab) return;
    for (const isDown of [true, false])
      this.output.send({ keycode: FIRST_KEYCODE, mods: UNUSED_MODIFIER, group: 0 }, isDown);
    this.#listener.onKeysLost();
  }

  /** A passing doubt leaves it in place, since keys could overtake each other as it comes and goes. */
  #settleGrab(): void {
    const mayGrab = this.#grab !== undefined || !this.#lock.mayBeLocked;
    const isWanted = this.#isWatched && this.#hasWindow && mayGrab && this.#method !== undefined;
    if (isWanted === (this.#grab !== undefined)) return;
    if (!isWanted) {
      this.#listener.onKeysLost();
      this.#grab?.send("release");
      this.#grab = undefined;
      return;
    }
    this.#grab = this.#client.create("zwp_input_method_keyboard_grab_v2", {
      keymap: (_format, file, size) => this.#useKeymap(readKeymap(file, size)),
      key: this.output.onKey,
      modifiers: this.output.onModifiers,
    });
    this.#method?.send("grab_keyboard", this.#grab);
  }

  #useKeymap(text: string): void {
    if (!this.#virtual || text === "" || text === this.#keymap) return;
    this.#keymap = text;
    sendKeymap(this.#virtual, text);
    this.output.restart();
    this.#listener.onNews({ type: "keymap", text });
  }
}
