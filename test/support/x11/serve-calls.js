// For scripts that gjs runs: the other end of json-calls.ts.
import Gio from "gi://Gio";
import GLib from "gi://GLib";
import System from "system";

const input = new Gio.DataInputStream({ base_stream: new Gio.UnixInputStream({ fd: 0 }) });

export function serveCalls(methods) {
  input.read_line_async(GLib.PRIORITY_DEFAULT_IDLE, null, async (_input, outcome) => {
    const [line] = input.read_line_finish_utf8(outcome);
    if (line === null) System.exit(0);
    serveCalls(methods);
    const { id, method, args } = JSON.parse(line);
    print(JSON.stringify({ id, result: await methods[method](...args) }));
  });
}
