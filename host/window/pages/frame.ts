// Runs in each view's frame, before the extension's own script.
import { onWindowMessage, postToWindow } from "../../../sdk/view/messages.ts";
import { defineIconElement } from "./icons/icon-element.ts";
import "./styles/base.css";

// No Content-Security-Policy covers WebRTC.
for (const name of ["RTCPeerConnection", "webkitRTCPeerConnection"]) {
  Reflect.deleteProperty(window, name);
}

document.documentElement.dataset["theme"] = location.hash.slice(1);
onWindowMessage((message) => {
  if (message.type === "theme") document.documentElement.dataset["theme"] = message.theme;
});

defineIconElement(
  (name) =>
    new Promise((resolve) => {
      postToWindow({ type: "icon", name });
      const stop = onWindowMessage((message) => {
        if (message.type !== "icon" || message.name !== name) return;
        stop();
        resolve(message.icon);
      });
    }),
);

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  dispatchEvent(new MessageEvent("message", { source: window.parent, data: { type: "save" } }));
});

// The window takes over a drag of files, but for images, which an editor may want.
addEventListener("dragenter", ({ dataTransfer }) => {
  const isImage = Array.from(dataTransfer?.items ?? []).some(({ type }) =>
    type.startsWith("image/"),
  );
  if (dataTransfer?.types.includes("Files") && !isImage) postToWindow({ type: "dragging-files" });
});
