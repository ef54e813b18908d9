import { type Disposable, type Json, TabextError } from "../api/common.ts";
import { onWindowMessage, postToWindow, type ToView } from "./messages.ts";

export { TabextError };

/**
 * The link from a view's page to its extension and to the window around it.
 *
 * The page has an empty `<body>` and no network. The window gives it Tabext's base stylesheet,
 * keeps `<html data-theme>` at `light` or `dark`, and defines `<tabext-icon name="lucide:star">`,
 * which shows an Iconify name, an emoji or a `data:` URL at the size of the text around it.
 */
export interface ViewConnection {
  /** Calls the handler given to `views.register`. Rejects with a {@link TabextError}. */
  request(request: Json): Promise<Json | undefined>;
  /** Hears what the extension sends with `View.post`. */
  onMessage(listener: (message: Json) => void): Disposable;
  /** While it is true, leaving the view or closing the window asks the user first. */
  setDirty(dirty: boolean): void;
  /** Hears Ctrl/Cmd+S, wherever in the window it is pressed. */
  onSave(listener: () => void): Disposable;
}

let lastRequestId = 0;

function listen(listener: (message: ToView) => void): Disposable {
  return { dispose: onWindowMessage(listener) };
}

function sendRequest(request: Json): Promise<Json | undefined> {
  const id = ++lastRequestId;
  return new Promise((resolve, reject) => {
    postToWindow({ type: "request", id, request });
    const stop = onWindowMessage((answer) => {
      if (!("id" in answer) || answer.id !== id) return;
      stop();
      if (answer.type === "reply") resolve(answer.value);
      else reject(new TabextError(answer.code, answer.message));
    });
  });
}

/** Connects a view's script, which runs in the page, to its extension. */
export function connectView(): ViewConnection {
  return {
    request: sendRequest,
    setDirty: (dirty) => postToWindow({ type: "dirty", dirty }),
    onMessage: (listener) =>
      listen((incoming) => {
        if (incoming.type === "message") listener(incoming.message);
      }),
    onSave: (listener) =>
      listen((incoming) => {
        if (incoming.type === "save") listener();
      }),
  };
}
