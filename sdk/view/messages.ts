import type { ErrorCode, Json } from "../api/common.ts";

/** What a view's frame posts to the window around it. */
export type FromView =
  | { type: "request"; id: number; request: Json }
  | { type: "dirty"; dirty: boolean }
  | { type: "icon"; name: string }
  | { type: "dragging-files" };

/** What the window posts to a view's frame. */
export type ToView =
  | { type: "reply"; id: number; value: Json | undefined }
  | { type: "failure"; id: number; code: ErrorCode; message: string }
  | { type: "message"; message: Json }
  | { type: "save" }
  | { type: "theme"; theme: "light" | "dark" }
  | {
      type: "icon";
      name: string;
      icon: { body: string; width: number; height: number } | undefined;
    };

export function postToWindow(message: FromView): void {
  window.parent.postMessage(message, "*");
}

/** Gives the function that unsubscribes. */
export function onWindowMessage(listener: (message: ToView) => void): () => void {
  function receive(event: MessageEvent<ToView>): void {
    if (event.source === window.parent) listener(event.data);
  }
  window.addEventListener("message", receive);
  return () => window.removeEventListener("message", receive);
}
