import type { Board, Item } from "../../tap/lender.ts";
import {
  cfArray,
  cfData,
  cfString,
  owned,
  readArray,
  readData,
  readString,
} from "./core-foundation.ts";
import { framework, type Ref } from "./library.ts";
import { classNamed, createReceiver, send, sendForBool, sendForLong } from "./objc.ts";

framework("AppKit");

const CURRENT_HOST_ONLY = 1n;
const MAX_KEPT_BYTES = 128 * 1024 * 1024;

function board(): Ref | null {
  return send(classNamed("NSPasteboard"), "generalPasteboard");
}

function bytesOf(holder: Ref | null, type: Ref): Buffer | undefined {
  const data = send(holder, "dataForType:", type);
  return data ? readData(data) : undefined;
}

function fill(native: Ref | null, item: Item): Ref | null {
  for (const [type, bytes] of item) {
    sendForBool(native, "setData:forType:", cfData(bytes), cfString(type));
  }
  return native;
}

function newItem(): Ref | null {
  return owned(send(classNamed("NSPasteboardItem"), "new"));
}

function replaceContents(natives: readonly (Ref | null)[], local: boolean): void {
  sendForLong(board(), "prepareForNewContentsWithOptions:", local ? CURRENT_HOST_ONLY : null);
  const objects = natives.filter((native) => native !== null);
  if (objects.length > 0 && !sendForBool(board(), "writeObjects:", cfArray(objects))) {
    throw new Error("macOS refused to change the clipboard.");
  }
}

function readAll(): Item[] {
  let room = MAX_KEPT_BYTES;
  return readArray(send(board(), "pasteboardItems")).map((native) => {
    const item: Item = new Map();
    for (const type of readArray(send(native, "types"))) {
      const bytes = room > 0 ? bytesOf(native, type) : undefined;
      room -= bytes?.length ?? 0;
      if (bytes) item.set(readString(type) ?? "", bytes);
    }
    return item;
  });
}

/** Call it once. */
export function generalPasteboard(): Board {
  let offered: { item: Item; onRead(): void } | undefined;
  const provider = createReceiver(
    {
      name: "TabextPasteProvider",
      method: "pasteboard:item:provideDataForType:",
      protocol: "NSPasteboardItemDataProvider",
    },
    (_board, native, type) => {
      const bytes = offered?.item.get(readString(type) ?? "");
      if (bytes) sendForBool(native, "setData:forType:", cfData(bytes), type);
      offered?.onRead();
    },
  );

  return {
    changeCount: () => sendForLong(board(), "changeCount"),
    read: (type) => bytesOf(board(), cfString(type)),
    readAll,
    write(items, { local }) {
      const natives = items.map((item) => fill(newItem(), item));
      replaceContents(natives, local);
      offered = undefined;
    },
    offer(item, labels, onRead) {
      const native = newItem();
      const types = cfArray([...item.keys()].map(cfString));
      // Without the promise the paste still works, though we do not hear of it.
      if (!sendForBool(native, "setDataProvider:forTypes:", provider, types)) fill(native, item);
      fill(native, new Map(labels.map((label) => [label, Buffer.alloc(0)])));
      offered = { item, onRead };
      replaceContents([native], true);
    },
  };
}
