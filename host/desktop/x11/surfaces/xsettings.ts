const TYPES = { integer: 0, string: 1, color: 2 };
const HEADER_BYTES = 12;

const padded = (length: number): number => (length + 3) & ~3;

/** The desktop's settings, as a settings daemon publishes them. One that is cut off ends the list. */
export function readXSettings(data: Buffer): Map<string, string | number> {
  const settings = new Map<string, string | number>();
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const isLittleEndian = data[0] === 0;
  let at = HEADER_BYTES;
  while (at + 4 <= data.length) {
    const type = data[at];
    const nameLength = view.getUint16(at + 2, isLittleEndian);
    const name = data.toString("latin1", at + 4, at + 4 + nameLength);
    // Each has the serial of its last change before its value.
    at += 4 + padded(nameLength) + 4;
    if (at + 4 > data.length) break;
    if (type === TYPES.integer) settings.set(name, view.getInt32(at, isLittleEndian));
    const length = type === TYPES.string ? view.getUint32(at, isLittleEndian) : 0;
    if (at + 4 + length > data.length) break;
    if (type === TYPES.string) settings.set(name, data.toString("utf8", at + 4, at + 4 + length));
    at += type === TYPES.color ? 8 : 4 + padded(length);
  }
  return settings;
}
