import { messageOf, TabextError } from "@tabext/sdk";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { FromView, ToView } from "../../../../sdk/view/messages.ts";
import type { ViewEntry } from "../../protocol/window.ts";
import { call, on } from "../host-link.ts";
import { currentTheme, themeChanged } from "../theme.ts";
import { filesDraggedOverView } from "./drop-target.tsx";
import { setUnsavedEdits } from "./router.ts";

/** A view is a stranger's code: it reaches its own extension, and nothing else of the host. */
async function answer(message: FromView, entry: ViewEntry): Promise<ToView | void> {
  switch (message.type) {
    case "dirty":
      return setUnsavedEdits(message.dirty === true);
    case "dragging-files":
      return filesDraggedOverView.emit();
    case "icon":
      // A fetched icon's name would be a way onto the network.
      return {
        ...message,
        icon: await call("icon", { name: String(message.name), offline: true }),
      };
    case "request":
      try {
        const params = { extension: entry.extension, view: entry.id, request: message.request };
        return { type: "reply", id: message.id, value: await call("viewRequest", params) };
      } catch (error) {
        const code = error instanceof TabextError ? error.code : "invalid";
        return { type: "failure", id: message.id, code, message: messageOf(error) };
      }
  }
}

/** Gives the function that disconnects. */
function connectFrame(frame: HTMLIFrameElement, entry: ViewEntry): () => void {
  const post = (message: ToView): void => frame.contentWindow?.postMessage(message, "*");
  const listening = new AbortController();

  async function onMessage({ source, data }: MessageEvent<FromView | null>): Promise<void> {
    const reply = source === frame.contentWindow && data && (await answer(data, entry));
    if (reply) post(reply);
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
    event.preventDefault();
    post({ type: "save" });
  }
  addEventListener("message", onMessage, listening);
  addEventListener("keydown", onKeyDown, listening);
  const subscriptions = [
    themeChanged.on(() => post({ type: "theme", theme: currentTheme() })),
    on("viewMessage", ({ extension, view, message }) => {
      if (extension === entry.extension && view === entry.id) post({ type: "message", message });
    }),
  ];
  return () => {
    listening.abort();
    for (const unsubscribe of subscriptions) unsubscribe();
    setUnsavedEdits(false);
  };
}

export function ViewFrame({ view }: { view: ViewEntry }): VNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const [error, setError] = useState<string>();
  useLayoutEffect(() => {
    const element = frame.current;
    if (!element) return;
    call("openView", { extension: view.extension, view: view.id }).then(
      (path) => (element.src = `${path}#${currentTheme()}`),
      (failure) => setError(messageOf(failure)),
    );
    return connectFrame(element, view);
  }, []);

  if (error === undefined) {
    return (
      <iframe ref={frame} class="view" title={view.title} sandbox="allow-scripts allow-forms" />
    );
  }
  return (
    <div class="empty" role="alert">
      <tabext-icon name="lucide:circle-alert" />
      <h1>{view.title} cannot be shown</h1>
      <p>{error}</p>
    </div>
  );
}
