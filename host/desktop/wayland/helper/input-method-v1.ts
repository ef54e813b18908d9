import type { Listener } from "../agent/compositor.ts";
import type { Abilities, Watch } from "../protocol.ts";
import type { Remote, WireClient } from "../wire/client.ts";
import { followDevice, readKeymap } from "../wire/seat.ts";
import { fieldOf, FieldWatch } from "./field-watch.ts";
import { GrabbedKeyboard } from "./grabbed-keyboard.ts";
import type { InputMethod } from "./input-method.ts";
import { KeyState } from "./key-state.ts";
import type { KWin } from "./kwin.ts";

type Context = Remote<"zwp_input_method_context_v1">;
type Request = (context: Context) => void;

const PURPOSES = { terminal: 12 };

/**
 * input-method-v1, which KWin offers only to the program that it has started for that. A context
 * lasts while one field has the focus. Where there is no field, KWin is asked for one all the same.
 */
export class InputMethodV1 implements InputMethod {
  readonly output: GrabbedKeyboard;
  readonly #client: WireClient;
  readonly #kwin: KWin;
  readonly #fields: FieldWatch;
  readonly #keyState = new KeyState();
  readonly #panels: Remote<"zwp_input_panel_v1"> | undefined;
  /** KWin drops what is sent to a context that has just ended. The next one gets that. */
  #unconfirmed: Request[] = [];
  #context: Context | undefined;
  #grabbed: Context | undefined;
  #isWatched = false;

  constructor(client: WireClient, listener: Listener, kwin: KWin) {
    this.#client = client;
    this.#kwin = kwin;
    this.#fields = new FieldWatch(listener);
    this.#panels = client.bind("zwp_input_panel_v1");
    this.output = new GrabbedKeyboard({
      client,
      listener,
      sendKey: (...key) => this.#send((context) => context.send("key", 0, ...key)),
      sendModifiers: (state) => this.#context?.send("modifiers", 0, ...state),
      onTyping: () => this.#fields.noteTyping(),
      ownState: this.#keyState,
    });
    // A grab is told of the keymap only once, and not of a change.
    followDevice(client, "wl_keyboard", {
      keymap: (_format, file, size) => this.#keyState.useKeymap(readKeymap(file, size)),
    });
    client.flushing.on(() => this.#confirm());
    client.bind(
      "zwp_input_method_v1",
      {},
      { activate: (id) => this.#begin(id), deactivate: () => this.#end() },
    );
  }

  get abilities(): Pick<Abilities, "keys" | "pressesKeys"> {
    if (this.#panels) return { keys: "all-apps", pressesKeys: true };
    return { keys: this.#kwin.hasInputMethod ? "slot-taken" : "not-set-up", pressesKeys: false };
  }

  get hasField(): boolean {
    return this.#fields.field !== undefined;
  }

  modifiers = (): number => this.output.mods;

  welcome(): Promise<void> {
    return this.#kwin.start();
  }

  watch = (watch: Watch | undefined): void => {
    this.#isWatched = watch !== undefined;
    this.#reachKeys();
  };

  /** KWin keeps a lock screen's keys to itself. */
  noteWindow(): void {}

  commit = (text: string): boolean => {
    if (!this.#context || !this.hasField) return false;
    this.#context.send("commit_string", 0, text);
    this.#fields.noteTyping();
    return true;
  };

  placeAtCaret(surface: Remote<"wl_surface">): () => void {
    if (!this.#panels) return () => {};
    const panel = this.#client.create("zwp_input_panel_surface_v1");
    this.#panels.send("get_input_panel_surface", panel, surface);
    panel.send("set_overlay_panel");
    // It has no request to end it, and ends with its surface.
    return () => {};
  }

  #begin(id: number): void {
    const fields = this.#fields;
    // A context that was asked for has a type, but no text.
    let type = fieldOf(0, 0, PURPOSES);
    const context = this.#client.create(
      "zwp_input_method_context_v1",
      {
        surrounding_text(text, cursor, anchor) {
          fields.setField(type);
          fields.noteSurroundings({ text, cursor, anchor });
        },
        commit_state: () => fields.noteUpdate(),
        content_type(hint, purpose) {
          type = fieldOf(hint, purpose, PURPOSES);
          fields.setField(fields.field && type);
        },
      },
      id,
    );
    this.#context = context;
    // After a crash of ours, the old grab would swallow every key until this context ends.
    this.#grab(context);
    if (this.#unconfirmed.length > 0) this.output.restart();
    for (const request of this.#unconfirmed.splice(0)) this.#send(request);
  }

  #end(): void {
    this.#context?.send("destroy");
    this.#context = undefined;
    this.#fields.setField(undefined);
    this.#fields.noteSurroundings(undefined);
    this.#reachKeys();
  }

  #grab(context: Context): void {
    const isFirst = this.#grabbed === undefined;
    if (context === this.#grabbed || !(this.#isWatched || isFirst)) return;
    this.#grabbed = context;
    const { onKey: key, onModifiers: modifiers } = this.output;
    context.send("grab_keyboard", this.#client.create("wl_keyboard", { key, modifiers }));
  }

  #reachKeys(): void {
    if (this.#context) this.#grab(this.#context);
    else if (this.#panels && (this.#isWatched || this.#unconfirmed.length > 0))
      this.#kwin.askForContext();
  }

  #send(request: Request): void {
    this.#unconfirmed.push(request);
    if (this.#context) request(this.#context);
    else this.#reachKeys();
  }

  #confirm(): void {
    const [context, sent] = [this.#context, [...this.#unconfirmed]];
    if (!context || sent.length === 0) return;
    this.#client.afterSync(() => {
      if (context !== this.#context) return;
      this.#unconfirmed = this.#unconfirmed.filter((request) => !sent.includes(request));
    });
  }
}
