import { SelectionReader } from "../../../host/desktop/x11/clipboard/selection-reader.ts";
import { answerRequest } from "../../../host/desktop/x11/clipboard/selection-answer.ts";
import { Connection, CURRENT_TIME, NONE } from "../../../host/desktop/x11/connection.ts";

const OWNER_CHANGES = 0b111;

/** Does as Mutter's does: it saves the text of each copy, and serves that once nobody else does. */
export async function startClipboardManager(screen) {
  const x = await Connection.open(screen.env.DISPLAY);
  const [window, reader, clipboard] = [
    x.createWindow(),
    new SelectionReader(x),
    await x.atom("CLIPBOARD"),
  ];
  const history = [];
  let saved = new Map();
  x.on("SelectionRequest", (request) => answerRequest(x, request, saved, CURRENT_TIME));
  x.on("OwnerChange", async ({ owner }) => {
    if (owner === window) return;
    if (owner === NONE) {
      if (saved.size > 0) x.client.SetSelectionOwner(window, clipboard, CURRENT_TIME);
      return;
    }
    saved = await reader.read(clipboard, owner, [["UTF8_STRING"]]);
    history.push(String(saved.get("UTF8_STRING")?.data));
  });
  (await x.extension("fixes")).SelectSelectionInput(window, clipboard, OWNER_CHANGES);
  await x.roundTrip();
  return { history, stop: () => x.close() };
}
