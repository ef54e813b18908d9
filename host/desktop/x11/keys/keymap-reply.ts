import type { KeyGroup, KeyType } from "../../linux/keys/keymap.ts";

const GET_MAP = 8;
const TYPES_AND_KEYSYMS = 0b11;
const ONE_LEVEL: KeyType = { mask: 0, entries: [] };

/**
 * XKB's GetMap, which the `x11` package lacks. libxkbcommon could fetch it, but on a connection of
 * its own, where a layout switch and the keys around it would lose their order.
 */
export function keymapRequest(xkbOpcode: number, device: number): Buffer {
  const request = Buffer.alloc(28);
  request.writeUInt8(xkbOpcode, 0);
  request.writeUInt8(GET_MAP, 1);
  request.writeUInt16LE(device, 4);
  request.writeUInt16LE(TYPES_AND_KEYSYMS, 6);
  return request;
}

function readType(body: Buffer, start: number): { type: KeyType; end: number } {
  const count = body.readUInt8(start + 5);
  const hasPreserved = body.readUInt8(start + 6) !== 0;
  const preservedStart = start + 8 + count * 8;
  const entries = [];
  for (let index = 0; index < count; index += 1) {
    const at = start + 8 + index * 8;
    const isActive = body.readUInt8(at) !== 0;
    if (!isActive) continue;
    const preserved = hasPreserved ? body.readUInt8(preservedStart + index * 4) : 0;
    entries.push({ mods: body.readUInt8(at + 1), level: body.readUInt8(at + 2), preserved });
  }
  const end = preservedStart + (hasPreserved ? count * 4 : 0);
  return { type: { mask: body.readUInt8(start), entries }, end };
}

function readKey(body: Buffer, start: number, types: KeyType[]): KeyGroup[] {
  const groupCount = body.readUInt8(start + 4) & 0x0f;
  const width = body.readUInt8(start + 5);
  return Array.from({ length: groupCount }, (_group, group) => ({
    type: types[body.readUInt8(start + group)] ?? ONE_LEVEL,
    keysyms: Array.from({ length: width }, (_level, level) =>
      body.readUInt32LE(start + 8 + (group * width + level) * 4),
    ),
  }));
}

/** Gives each key code's groups. */
export function readKeymapReply(body: Buffer): Map<number, KeyGroup[]> {
  const typeCount = body.readUInt8(7);
  const firstKeycode = body.readUInt8(9);
  const keyCount = body.readUInt8(12);
  let offset = 32;

  const types: KeyType[] = [];
  while (types.length < typeCount) {
    const { type, end } = readType(body, offset);
    types.push(type);
    offset = end;
  }
  const keys = new Map<number, KeyGroup[]>();
  while (keys.size < keyCount) {
    keys.set(firstKeycode + keys.size, readKey(body, offset, types));
    offset += 8 + body.readUInt16LE(offset + 6) * 4;
  }
  return keys;
}
