import { closeSync, writeFile } from "node:fs";
import { Socket } from "node:net";
import type { Listener, Served } from "../agent/compositor.ts";
import type { Formats, SelectionName } from "../protocol.ts";
import type { Remote, WireClient } from "../wire/client.ts";
import { pipe } from "../wire/libc.ts";

interface Offer {
  remote: Remote<"data_control_offer">;
  formats: string[];
}

function readAll(
  descriptor: number,
  { room, patience }: { room: number; patience: number },
): Promise<Uint8Array | false> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    const stream = new Socket({ fd: descriptor, readable: true, writable: false });
    stream.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      if (stream.bytesRead > room) stream.destroy();
    });
    stream.setTimeout(patience, () => stream.destroy());
    stream.on("end", () => resolve(Buffer.concat(chunks)));
    stream.on("error", () => {}).on("close", () => resolve(false));
  });
}

/** A reader that is slow must hold up no key. */
function writeAll(descriptor: number, data: Uint8Array): void {
  try {
    const stream = new Socket({ fd: descriptor, readable: false, writable: true });
    stream.on("error", () => {}).write(data, () => stream.destroy());
  } catch {
    // It is a file, and no pipe.
    writeFile(descriptor, data, () => closeSync(descriptor));
  }
}

/** The clipboard and the selected text, through either form of data-control. */
export class DataControl implements Served<"read" | "offer"> {
  readonly #client: WireClient;
  readonly #listener: Listener;
  readonly #manager: Remote<"data_control_manager"> | undefined;
  readonly #device: Remote<"data_control_device"> | undefined;
  readonly #offers = new Map<SelectionName, Offer | undefined>();
  readonly #sources = new Map<SelectionName, Remote<"data_control_source"> | undefined>();
  readonly #hasPrimary: boolean;

  constructor(client: WireClient, listener: Listener) {
    this.#client = client;
    this.#listener = listener;
    const standard = client.find("ext_data_control_manager_v1");
    const global = standard ?? client.find("zwlr_data_control_manager_v1");
    this.#hasPrimary = standard !== undefined || (global?.version ?? 0) >= 2;
    this.#manager =
      global && client.bind("data_control_manager", { global, version: standard ? 1 : 2 });
    if (!this.#manager) return;

    const seat = client.bind("wl_seat");
    let newest: Offer | undefined;
    this.#device = client.create("data_control_device", {
      data_offer(id) {
        const formats: string[] = [];
        const remote = client.create(
          "data_control_offer",
          { offer: (type) => formats.push(type) },
          id,
        );
        newest = { remote, formats };
      },
      selection: (id) => this.#onOffer("clipboard", id ? newest : undefined),
      primary_selection: (id) => this.#onOffer("primary", id ? newest : undefined),
    });
    this.#manager.send("get_data_device", this.#device, seat);
  }

  get isAvailable(): boolean {
    return this.#device !== undefined;
  }

  readonly read: Served<"read">["read"] = ({ selection, type, ...limits }) => {
    const offer = this.#offers.get(selection);
    if (!offer?.formats.includes(type)) return undefined;
    const { readEnd, writeEnd } = pipe();
    offer.remote.send("receive", type, writeEnd);
    closeSync(writeEnd);
    return readAll(readEnd, limits);
  };

  readonly offer: Served<"offer">["offer"] = async ({ selection, formats, isReturn }) => {
    if (!this.#device) throw new Error("This compositor lets no program reach the clipboard.");
    if (isReturn && !this.#sources.get(selection)) return;
    if (selection === "primary" && !this.#hasPrimary) return;
    const source = formats.length > 0 ? this.#sourceOf(selection, formats) : undefined;
    this.#sources.set(selection, source);
    this.#device.send(selection === "primary" ? "set_primary_selection" : "set_selection", source);
    await this.#client.roundTrip();
  };

  #sourceOf(selection: SelectionName, formats: Formats): Remote<"data_control_source"> {
    const contents = new Map(formats);
    const source = this.#client.create("data_control_source", {
      send: (format, descriptor) => {
        writeAll(descriptor, contents.get(format) ?? new Uint8Array());
        this.#listener.onNews({ type: "requested", selection, format });
      },
      cancelled: () => {
        if (this.#sources.get(selection) === source) this.#sources.delete(selection);
        contents.clear();
        source.send("destroy");
      },
    });
    this.#manager?.send("create_data_source", source);
    for (const type of contents.keys()) source.send("offer", type);
    return source;
  }

  #onOffer(selection: SelectionName, offer: Offer | undefined): void {
    this.#offers.get(selection)?.remote.send("destroy");
    this.#offers.set(selection, offer);
    const isOurs = this.#sources.get(selection) !== undefined;
    this.#listener.onNews({ type: selection, formats: offer?.formats ?? [], isOurs });
  }
}
