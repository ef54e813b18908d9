// What sway tells over its own socket, and through no Wayland protocol.
import { createConnection, type Socket } from "node:net";
import { within } from "../../base/time-limits.ts";

const MAGIC = Buffer.from("i3-ipc");
const HEADER_BYTES = MAGIC.length + 8;
const ASK = { subscribe: 2, tree: 4, version: 7 };
const PATIENCE_MS = 200;

interface Node {
  focused?: boolean;
  pid?: number;
  nodes?: Node[];
  floating_nodes?: Node[];
}

/** Sends one message, and gives each that comes back. */
async function* converse(socket: Socket, type: number, text = ""): AsyncGenerator<unknown> {
  const header = new Uint8Array(Uint32Array.of(text.length, type).buffer);
  socket.write(Buffer.concat([MAGIC, header, Buffer.from(text)]));
  let bytes = Buffer.alloc(0);
  const endOfFirst = (): number =>
    bytes.length < HEADER_BYTES ? Infinity : HEADER_BYTES + bytes.readUInt32LE(MAGIC.length);
  for await (const chunk of socket) {
    bytes = Buffer.concat([bytes, chunk]);
    for (let end = endOfFirst(); end <= bytes.length; end = endOfFirst()) {
      yield JSON.parse(bytes.toString("utf8", HEADER_BYTES, end));
      bytes = bytes.subarray(end);
    }
  }
}

async function ask<Answer>(env: NodeJS.ProcessEnv, question: number): Promise<Answer | undefined> {
  const path = env["SWAYSOCK"];
  if (!path) return undefined;
  const socket = createConnection(path);
  const answer = converse(socket, question)
    .next()
    .then(
      ({ value }) => value as Answer,
      () => undefined,
    );
  return within(PATIENCE_MS, answer).finally(() => socket.destroy());
}

/** Tells each time that one of the user's bindings has run. */
export function followBindings(env: NodeJS.ProcessEnv, listener: () => void): void {
  const path = env["SWAYSOCK"];
  if (!path) return;
  async function follow(socket: Socket): Promise<void> {
    for await (const message of converse(socket, ASK.subscribe, '["binding"]')) {
      if (Object(message).binding?.input_type === "keyboard") listener();
    }
  }
  follow(createConnection(path)).catch(() => {});
}

function findFocused(node: Node): Node | undefined {
  if (node.focused) return node;
  return [...(node.nodes ?? []), ...(node.floating_nodes ?? [])].map(findFocused).find(Boolean);
}

export async function focusedPid(env: NodeJS.ProcessEnv): Promise<number | undefined> {
  const tree = await ask<Node>(env, ASK.tree);
  return tree && findFocused(tree)?.pid;
}

/** sway then calls all the windows in that container active, though none has the keyboard. */
export async function isContainerFocused(env: NodeJS.ProcessEnv): Promise<boolean> {
  const tree = await ask<Node>(env, ASK.tree);
  return tree !== undefined && findFocused(tree)?.pid === undefined;
}

/** Before 1.10, sway takes a surface for the caret and never shows it. */
export async function hidesCaretPopups(env: NodeJS.ProcessEnv): Promise<boolean> {
  const version = await ask<{ major: number; minor: number }>(env, ASK.version);
  return version?.major === 1 && version.minor < 10;
}
