/** Finite state entropy: each state names a symbol, and the bits that lead to the next state. */
import { damaged } from "./output.ts";

/** Reads up to 24 bits that start at a bit position, lowest bit first. */
export function bitsAt(bytes: Uint8Array, position: number, count: number): number {
  const at = position >> 3;
  const low = (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8);
  const high = (bytes[at + 2] ?? 0) | ((bytes[at + 3] ?? 0) << 8);
  return ((low | (high << 16)) >>> (position & 7)) & ((1 << count) - 1);
}

/** The encoder writes the last symbol first, so a payload is read from its end. */
export class BackwardBits {
  readonly #bytes: Uint8Array;
  #position: number;

  constructor(bytes: Uint8Array, unusedBits: number) {
    this.#bytes = bytes;
    this.#position = bytes.length * 8 - unusedBits;
  }

  take(count: number): number {
    if (count === 0) return 0;
    this.#position -= count;
    if (this.#position < 0) damaged("a payload runs out");
    return bitsAt(this.#bytes, this.#position, count);
  }
}

interface Transition {
  symbol: number;
  bits: number;
  base: number;
}

export type Table = readonly Transition[];

/** A symbol owns as many states in a row as its frequency. `states` is a power of two. */
export function buildTable(frequencies: readonly number[], states: number): Table {
  const table: Transition[] = [];
  for (const [symbol, frequency] of frequencies.entries()) {
    if (table.length + frequency > states) damaged("its frequencies do not add up");
    for (let rank = frequency; rank < 2 * frequency; rank++) {
      const bits = Math.clz32(rank) - Math.clz32(states);
      table.push({ symbol, bits, base: (rank << bits) - states });
    }
  }
  return table;
}

export class SymbolReader {
  readonly #table: Table;
  #state: number;

  constructor(table: Table, state: number) {
    this.#table = table;
    this.#state = state;
  }

  next(input: BackwardBits): number {
    const { symbol, bits, base } = this.#table[this.#state] ?? damaged("a state has no symbol");
    this.#state = base + input.take(bits);
    return symbol;
  }
}

/** Reads numbers: a symbol picks a range, and extra bits the place in it. Ranges start at 0. */
export function valueReader(
  symbols: SymbolReader,
  extraBits: readonly number[],
): (input: BackwardBits) => number {
  const starts = [0];
  for (const bits of extraBits) starts.push((starts.at(-1) ?? 0) + (1 << bits));
  return (input) => {
    const symbol = symbols.next(input);
    return (starts[symbol] ?? 0) + input.take(extraBits[symbol] ?? 0);
  };
}
