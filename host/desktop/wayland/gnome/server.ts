import type { Agent } from "../agent/agent.ts";
import { SECRET_NAME, socketName } from "../protocol.ts";
import {
  asynchronously,
  Gio,
  GLib,
  type GObject,
  PIECE_BYTES,
  type Undoing,
  writeAll,
} from "./platform.ts";

export function readSecret(): string | undefined {
  try {
    const [, bytes] = GLib.file_get_contents(`${GLib.get_user_data_dir()}/${SECRET_NAME}`);
    return new TextDecoder().decode(bytes);
  } catch {
    return undefined;
  }
}

/** Nothing here waits, so a Tabext that has stopped reading cannot hold up the Shell. */
async function converse(connection: GObject, agent: Agent): Promise<void> {
  const reading = new Gio.Cancellable();
  let written = Promise.resolve();
  const receive = agent.accept({
    send(bytes) {
      written = written
        .then(() => writeAll(connection.output_stream, bytes))
        .catch(() => reading.cancel());
    },
    close: () => reading.cancel(),
  });
  try {
    for (;;) {
      const bytes = await asynchronously(
        connection.input_stream,
        "read_bytes_async",
        PIECE_BYTES,
        GLib.PRIORITY_DEFAULT,
        reading,
      );
      if (bytes.get_size() === 0) break;
      receive(bytes.toArray());
    }
  } catch {
    // The line has ended.
  }
  receive(undefined);
  await written;
  connection.close(null);
}

/** On a socket that only this user can reach. The session bus is open to sandboxed apps too. */
export function listen(agent: Agent, undoing: Undoing): void {
  const path = `${GLib.get_user_runtime_dir()}/${socketName(GLib.getenv("WAYLAND_DISPLAY") ?? "wayland-0")}`;
  GLib.mkdir_with_parents(GLib.path_get_dirname(path), 0o700);
  GLib.unlink(path);
  const service = new Gio.SocketService();
  service.add_address(
    Gio.UnixSocketAddress.new(path),
    Gio.SocketType.STREAM,
    Gio.SocketProtocol.DEFAULT,
    null,
  );
  undoing.connect(service, "incoming", (_service, connection) => {
    void converse(connection, agent);
    return true;
  });
  undoing.add(() => {
    service.stop();
    service.close();
    GLib.unlink(path);
  });
}
