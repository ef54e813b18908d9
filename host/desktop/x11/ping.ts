import { CURRENT_TIME, type Connection } from "./connection.ts";

/** The answer is sent to whoever listens to the root's children. */
const SUBSTRUCTURE_CHANGES = 0x8_0000;
const TO_ITS_CREATOR = 0;
const PATIENCE_MS = 2000;

/** An app answers a ping once it has come to it, and so has taken the keys before it. */
export async function ping(x: Connection, window: number): Promise<void> {
  const [protocols, pingAtom, known] = await Promise.all([
    x.atom("WM_PROTOCOLS"),
    x.atom("_NET_WM_PING"),
    x.numbers(window, "WM_PROTOCOLS"),
  ]);
  if (!known.includes(pingAtom)) return;
  x.watch(x.root, SUBSTRUCTURE_CHANGES);
  const message = [pingAtom, CURRENT_TIME, window];
  x.client.SendClientMessage(window, window, protocols, 32, message, TO_ITS_CREATOR);
  await x.next(
    "ClientMessage",
    ({ message_type, data }) => message_type === protocols && data[0] === pingAtom,
    PATIENCE_MS,
  );
  // Else every move of any window would wake us.
  x.watch(x.root);
}
