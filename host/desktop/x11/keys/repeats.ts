import { Connection } from "../connection.ts";

const KEY_PRESS = 2;
const KEY_RELEASE = 3;
const ALL_CLIENTS = 3;
const ENABLE_CONTEXT = 5;
const RECORDS_START = 24;
const EVENT_BYTES = 32;

/**
 * Hears a held key repeat, which XInput's raw events leave out. RECORD takes a connection for
 * itself; closing that ends it.
 */
export async function hearRepeats(
  display: string,
  onRepeat: (keycode: number, time: number) => void,
): Promise<Connection> {
  const x = await Connection.open(display);
  const record = await x.extension("record").catch(async (error: unknown) => {
    await x.close();
    throw error;
  });
  const context = x.client.AllocID();
  const deviceEvents = { first: KEY_PRESS, last: KEY_RELEASE };
  record.CreateContext(context, 0, [ALL_CLIENTS], [{ deviceEvents }]);

  let keyDown: number | undefined;
  function onEvent(event: Buffer): void {
    const keycode = event.readUInt8(1);
    const isPress = event.readUInt8(0) === KEY_PRESS;
    if (isPress && keycode === keyDown) onRepeat(keycode, event.readUInt32LE(4));
    if (isPress) keyDown = keycode;
    else if (keycode === keyDown) keyDown = undefined;
  }

  const request = Buffer.alloc(8);
  request.writeUInt8(record.majorOpcode, 0);
  request.writeUInt8(ENABLE_CONTEXT, 1);
  request.writeUInt32LE(context, 4);
  const sequence = x.client.seq_num + 1;
  const hear = (body: Buffer): true => {
    for (let at = RECORDS_START; at < body.length; at += EVENT_BYTES) onEvent(body.subarray(at));
    // The library collects what this returns, beside the handler. A fresh handler keeps nothing.
    x.client.replies[sequence] = [hear, () => true, true];
    return true;
  };
  x.sendBytes(request, [hear, () => true, true]);
  return x;
}
