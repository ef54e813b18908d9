import { type Connection, CURRENT_TIME } from "./connection.ts";

const REVERT_TO_PARENT = 2;
/** Window managers obey a pager without asking whether it may steal the focus. */
const FROM_A_PAGER = 2;
/** A grab sends focus events too, though the focus has not moved. */
export const GRAB_MODES = new Set([1, 2]);

export async function hasWindowManager(x: Connection): Promise<boolean> {
  return (await x.property(x.root, "_NET_SUPPORTING_WM_CHECK")) !== undefined;
}

/** Asks for a window to have the keyboard. */
export async function activate(x: Connection, window: number): Promise<void> {
  if (!(await hasWindowManager(x))) return x.client.SetInputFocus(window, REVERT_TO_PARENT);
  const type = await x.atom("_NET_ACTIVE_WINDOW");
  x.client.SendClientMessage(x.root, window, type, 32, [FROM_A_PAGER, CURRENT_TIME]);
}
