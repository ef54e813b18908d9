import type { Desktop } from "../desktop/desktop.ts";
import type { Dialogs } from "../extensions/dialogs.ts";
import type { Frontend } from "../extensions/frontend.ts";
import type { Stage } from "./stage.ts";

/** A desktop as extensions reach it. Each dialog gives the keyboard back to the app. */
export function createFrontend(
  desktop: Desktop,
  dialogs: Dialogs,
  { withKeyboard, withForm }: Pick<Stage, "withKeyboard" | "withForm">,
): Frontend {
  return {
    app: () => desktop.focus()?.app,
    readClipboard: () => desktop.readClipboard(),
    writeClipboard: (content) => desktop.writeClipboard(content),
    dialogs: {
      notify: (notice) => dialogs.notify(notice),
      showProgress: (title, anchor, cancel) => dialogs.showProgress(title, anchor, cancel),
      openWindow: (page) => dialogs.openWindow(page),
      prompt: (form, signal) => withForm(() => dialogs.prompt(form, signal)),
      confirm: (question) => withKeyboard(() => dialogs.confirm(question)),
      consent: (request) => withKeyboard(() => dialogs.consent(request)),
      choosePath: (request) => withKeyboard(() => dialogs.choosePath(request)),
    },
  };
}
