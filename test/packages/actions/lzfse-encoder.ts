// A plain LZFSE encoder for tests. Every symbol is about equally likely, so it saves little.

const SHORT = Array(16).fill(0);
const VALUE_CODES = [
  { states: 64, extraBits: [...SHORT, 2, 3, 5, 8] },
  { states: 64, extraBits: [...SHORT, 3, 5, 8, 11] },
  { states: 256, extraBits: Array.from({ length: 64 }, (_, symbol) => symbol >> 2) },
];

export const word = (value) => Buffer.from(new Uint32Array([value]).buffer);
export const END = Buffer.from("bvx$");

class Bits {
  bits = [];
  push(value, count) {
    for (let bit = 0; bit < count; bit++) this.bits.push((value >> bit) & 1);
    return this;
  }
  get unused() {
    return -this.bits.length & 7;
  }
  get bytes() {
    const bytes = Buffer.alloc(Math.ceil(this.bits.length / 8));
    this.bits.forEach((bit, at) => (bytes[at >> 3] |= bit << (at & 7)));
    return bytes;
  }
}

/** Symbols from 1 have three states each, and symbol 0 has the rest. */
const frequencies = (symbols, states) => [
  states - 3 * (symbols - 1),
  ...Array(symbols - 1).fill(3),
];

function pushFrequency(bits, value) {
  if (value < 4) bits.push(1, 2).push(value - 2, 1);
  else if (value < 8) bits.push(3, 3).push(value - 4, 2);
  else bits.push(15, 4).push(value - 24, 10);
}

/** Gives the state from which a decoder reads `symbol` and arrives at `next`. */
function encodeSymbol(bits, symbol, next, counts, states) {
  let shift = 0;
  while ((next + states) >> shift >= 2 * counts[symbol]) shift++;
  bits.push(next, shift);
  const first = counts.slice(0, symbol).reduce((sum, count) => sum + count, 0);
  return first + ((next + states) >> shift) - counts[symbol];
}

function findMatches(data) {
  const matches = [];
  const literals = [];
  let pending = 0;
  for (let at = 0; at < data.length;) {
    const from =
      at > 0 && at + 4 <= data.length ? data.lastIndexOf(data.subarray(at, at + 4), at - 1) : -1;
    let length = 0;
    while (from >= 0 && length < 2000 && data[from + length] === data[at + length]) length++;
    if (length === 0) literals.push(data[at++]);
    if (length === 0) pending++;
    if (length > 0 || pending === 300 || at === data.length) {
      matches.push([pending, length, length ? at - from : 0]);
      pending = 0;
    }
    at += length;
  }
  while (literals.length % 4) literals.push(0);
  return { matches, literals };
}

/** One `bvx2` block, for up to 10,000 bytes. */
export function compressedBlock(data) {
  const { matches, literals } = findMatches(data);
  const valueCounts = VALUE_CODES.map(({ states, extraBits }) =>
    frequencies(extraBits.length, states),
  );
  const literalCounts = frequencies(256, 1024);

  const literalBits = new Bits();
  const literalStates = [0, 0, 0, 0];
  for (let at = literals.length - 1; at >= 0; at--) {
    literalStates[at % 4] = encodeSymbol(
      literalBits,
      literals[at],
      literalStates[at % 4],
      literalCounts,
      1024,
    );
  }

  const matchBits = new Bits();
  const valueStates = [0, 0, 0];
  for (const values of matches.toReversed()) {
    for (const kind of [2, 1, 0]) {
      const { states, extraBits } = VALUE_CODES[kind];
      let [symbol, rest] = [0, values[kind]];
      while (rest >= 1 << extraBits[symbol]) rest -= 1 << extraBits[symbol++];
      matchBits.push(rest, extraBits[symbol]);
      valueStates[kind] = encodeSymbol(
        matchBits,
        symbol,
        valueStates[kind],
        valueCounts[kind],
        states,
      );
    }
  }

  const table = new Bits();
  for (const count of [...valueCounts.flat(), ...literalCounts]) pushFrequency(table, count);
  const header = new Bits().push(literals.length, 20).push(literalBits.bytes.length, 20);
  header.push(matches.length, 20).push(7 - literalBits.unused, 4);
  for (const state of literalStates) header.push(state, 10);
  header
    .push(matchBits.bytes.length, 20)
    .push(7 - matchBits.unused, 4)
    .push(32 + table.bytes.length, 32);
  for (const state of valueStates) header.push(state, 10);
  const parts = [header, table, literalBits, matchBits].map((bits) => bits.bytes);
  return Buffer.concat([Buffer.from("bvx2"), word(data.length), ...parts]);
}

export const compress = (text) => Buffer.concat([compressedBlock(Buffer.from(text)), END]);
