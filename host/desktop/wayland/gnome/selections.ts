import type { Listener, Served } from "../agent/compositor.ts";
import { type Formats, type SelectionName, SELECTIONS } from "../protocol.ts";
import {
  asynchronously,
  Gio,
  GLib,
  type GObject,
  Meta,
  shell,
  streamTo,
  type Undoing,
  writeAll,
} from "./platform.ts";

const REMOTE = "org.gnome.Mutter.RemoteDesktop";
const SESSION = `${REMOTE}.Session`;
const TYPES = {
  clipboard: Meta.SelectionType.SELECTION_CLIPBOARD,
  primary: Meta.SelectionType.SELECTION_PRIMARY,
};
const PLAIN_TEXT = "text/plain;charset=utf-8";
/** With no owner at all, Mutter would bring back what was last on the clipboard: the lent text. */
const NOTHING: Formats = [["application/x-tabext-nothing", new Uint8Array()]];

function call(
  path: string,
  name: string,
  method: string,
  values: GObject = null,
): Promise<GObject> {
  const address = [REMOTE, path, name, method];
  return asynchronously(
    Gio.DBus.session,
    "call_with_unix_fd_list",
    ...address,
    values,
    null,
    0,
    -1,
    null,
    null,
  );
}

/**
 * The clipboard and the selected text. What a script can offer by itself has one format, and never
 * says that it was read. So the clipboard is offered through a remote-desktop session of Mutter's,
 * which is never started, and so shares nothing.
 */
export class Selections implements Served<"read" | "offer"> {
  readonly #listener: Listener;
  readonly #undoing: Undoing;
  readonly #selection: GObject = shell.display.get_selection();
  readonly #isOurs = { clipboard: false, primary: false };
  #contents = new Map<string, Uint8Array>();
  #session: Promise<string> | undefined;
  #offersUnderWay = 0;
  #ownPrimary: GObject;

  constructor(listener: Listener, undoing: Undoing) {
    this.#listener = listener;
    this.#undoing = undoing;
    undoing.connect(this.#selection, "owner-changed", (_selection, type, source) => {
      const isRemote = source?.constructor.$gtype.name === "MetaSelectionSourceRemote";
      if (type === TYPES.clipboard) this.#tell("clipboard", isRemote && this.#offersUnderWay > 0);
      if (type === TYPES.primary)
        this.#tell("primary", source !== null && source === this.#ownPrimary);
    });
    for (const name of SELECTIONS) this.#tell(name, false);
  }

  /** What would go with the extension. Mutter keeps only a text or a picture of it. */
  get kept(): Formats | undefined {
    return this.#isOurs.clipboard ? [...this.#contents] : undefined;
  }

  readonly read: Served<"read">["read"] = async ({ selection, type, room, patience }) => {
    const stream = Gio.MemoryOutputStream.new_resizable();
    const cancellable = new Gio.Cancellable();
    const timer = setTimeout(() => cancellable.cancel(), patience);
    try {
      await asynchronously(
        this.#selection,
        "transfer_async",
        TYPES[selection],
        type,
        -1,
        stream,
        cancellable,
      );
      stream.close(null);
      return stream.get_data_size() <= room && stream.steal_as_bytes().toArray();
    } catch {
      return cancellable.is_cancelled() ? false : undefined;
    } finally {
      if (!cancellable.is_cancelled()) clearTimeout(timer);
    }
  };

  readonly offer: Served<"offer">["offer"] = async ({ selection, formats, isReturn }) => {
    if (selection === "primary")
      return isReturn && !this.#isOurs.primary ? undefined : this.#offerPrimary(formats);
    this.#session ??= this.#openSession();
    const path = await this.#session.catch((error: unknown) => {
      this.#session = undefined;
      throw error;
    });
    if (isReturn && !this.#isOurs.clipboard) return;
    this.#contents = new Map(formats.length > 0 ? formats : NOTHING);
    const options = { "mime-types": new GLib.Variant("as", [...this.#contents.keys()]) };
    this.#offersUnderWay += 1;
    await call(path, SESSION, "SetSelection", new GLib.Variant("(a{sv})", [options])).finally(
      () => (this.#offersUnderWay -= 1),
    );
  };

  #offerPrimary(formats: Formats): void {
    const [type, data] = formats.find(([name]) => name === PLAIN_TEXT) ?? formats[0] ?? [];
    if (!data)
      return this.#ownPrimary && this.#selection.unset_owner(TYPES.primary, this.#ownPrimary);
    this.#ownPrimary = Meta.SelectionSourceMemory.new(type, new GLib.Bytes(data));
    this.#selection.set_owner(TYPES.primary, this.#ownPrimary);
  }

  #tell(name: SelectionName, isOurs: boolean): void {
    this.#isOurs[name] = isOurs;
    this.#listener.onNews({
      type: name,
      formats: this.#selection.get_mimetypes(TYPES[name]),
      isOurs,
    });
  }

  async #openSession(): Promise<string> {
    const [reply] = await call("/org/gnome/Mutter/RemoteDesktop", REMOTE, "CreateSession");
    const [path] = reply.deep_unpack();
    const bus = Gio.DBus.session;
    const subscription = bus.signal_subscribe(
      REMOTE,
      SESSION,
      null,
      path,
      null,
      0,
      (...signal: GObject[]) => {
        const [name, values] = signal.slice(4);
        if (name === "Closed") this.#session = undefined;
        if (name === "SelectionTransfer")
          void this.#transfer(path, ...(values.deep_unpack() as [string, number]));
      },
    );
    this.#undoing.add(() => {
      bus.signal_unsubscribe(subscription);
      call(path, SESSION, "DisableClipboard").catch(() => {});
    });
    await call(path, SESSION, "EnableClipboard", new GLib.Variant("(a{sv})", [{}]));
    return path;
  }

  async #transfer(path: string, format: string, serial: number): Promise<void> {
    const data = this.#contents.get(format) ?? new Uint8Array();
    this.#listener.onNews({ type: "requested", selection: "clipboard", format });
    try {
      const [, descriptors] = await call(
        path,
        SESSION,
        "SelectionWrite",
        new GLib.Variant("(u)", [serial]),
      );
      const stream = streamTo(descriptors.steal_fds()[0]);
      await writeAll(stream, data).finally(() => stream.close(null));
      await call(path, SESSION, "SelectionWriteDone", new GLib.Variant("(ub)", [serial, true]));
    } catch {
      // The reader has gone, or the clipboard has another owner by now.
    }
  }
}
