// What sway tells over its own socket, and through no Wayland protocol.
import { createConnection } from "node:net";
import { within } from "../../base/time-limits.ts";

const MAGIC = Buffer.from("i3-ipc");
const HEADER_BYTES = MAGIC.length + 8;
const ASK = { tree: 4, version: 7 };
const PATIENCE_MS = 200;

interface Node {
  focused?: boolean;
  pid?: number;
  nodes?: Node[];
  floating_nodes?: Node[];
}

async function ask<Answer>(env: NodeJS.ProcessEnv, question: number): Promise<Answer | undefined> {
  const path = env["SWAYSOCK"];
  if (!path) return undefined;
  const socket = createConnection(path);
  socket.write(Buffer.concat([MAGIC, new Uint8Array(Uint32Array.of(0, question).buffer)]));
  async function read(): Promise<Answer | undefined> {
    let bytes = Buffer.alloc(0);
    for await (const chunk of socket) {
      bytes = Buffer.concat([bytes, chunk]);
      const isWhole =
        bytes.length >= HEADER_BYTES &&
        bytes.length >= HEADER_BYTES + bytes.readUInt32LE(MAGIC.length);
      if (isWhole) return JSON.parse(bytes.toString("utf8", HEADER_BYTES));
    }
    return undefined;
  }
  return within(
    PATIENCE_MS,
    read().catch(() => undefined),
  ).finally(() => socket.destroy());
}

function findFocused(node: Node): Node | undefined {
  if (node.focused) return node;
  return [...(node.nodes ?? []), ...(node.floating_nodes ?? [])].map(findFocused).find(Boolean);
}

export async function focusedPid(env: NodeJS.ProcessEnv): Promise<number | undefined> {
  const tree = await ask<Node>(env, ASK.tree);
  return tree && findFocused(tree)?.pid;
}

/** Before 1.10, sway takes a surface for the caret and never shows it. */
export async function hidesCaretPopups(env: NodeJS.ProcessEnv): Promise<boolean> {
  const version = await ask<{ major: number; minor: number }>(env, ASK.version);
  return version?.major === 1 && version.minor < 10;
}
