import { BackwardBits, bitsAt, buildTable, SymbolReader, valueReader } from "./entropy.ts";
import { damaged, type Output } from "./output.ts";

const FIXED_HEADER_BYTES = 32;
const MAX_LITERALS = 40_000;
const MAX_MATCHES = 10_000;

const SHORT_VALUES: number[] = Array.from({ length: 16 }, () => 0);
/** For the literal count, the match length and the distance, in the order of the header. */
const VALUE_CODES = [
  { states: 64, extraBits: [...SHORT_VALUES, 2, 3, 5, 8] },
  { states: 64, extraBits: [...SHORT_VALUES, 3, 5, 8, 11] },
  { states: 256, extraBits: Array.from({ length: 64 }, (_, symbol) => symbol >> 2) },
];
const LITERAL_STATES = 1024;

interface Header {
  size: number;
  literalCount: number;
  literalBytes: number;
  literalUnusedBits: number;
  literalStates: number[];
  matchCount: number;
  matchBytes: number;
  matchUnusedBits: number;
  valueStates: number[];
}

/** Frequencies have a prefix code, lowest bit first, which is short for small ones. */
function frequencyReader(bytes: Uint8Array): () => number {
  let position = 0;
  const take = (count: number): number => bitsAt(bytes, (position += count) - count, count);
  return () => {
    if (take(1) === 0) return take(1);
    if (take(1) === 0) return 2 + take(1);
    if (take(1) === 0) return 4 + take(2);
    return take(1) === 0 ? 8 + take(4) : 24 + take(10);
  };
}

/** The fields after the magic and the size are packed into three 64-bit words. */
function readHeader(block: Uint8Array): Header {
  const field = (word: number, offset: number, count: number): number =>
    bitsAt(block, 64 * (word + 1) + offset, count);
  return {
    literalCount: field(0, 0, 20),
    literalBytes: field(0, 20, 20),
    matchCount: field(0, 40, 20),
    literalUnusedBits: 7 - field(0, 60, 3),
    literalStates: [0, 10, 20, 30].map((offset) => field(1, offset, 10)),
    matchBytes: field(1, 40, 20),
    matchUnusedBits: 7 - field(1, 60, 3),
    size: field(2, 0, 24),
    valueStates: [32, 42, 52].map((offset) => field(2, offset, 10)),
  };
}

/** Decodes the `bvx2` block that `block` starts with, and gives its length. */
export function decodeCompressedBlock(block: Uint8Array, output: Output): number {
  const header = readHeader(block);
  const matchStart = header.size + header.literalBytes;
  const end = matchStart + header.matchBytes;
  if (header.size < FIXED_HEADER_BYTES || end > block.length) damaged("it ends too early");
  if (header.literalCount > MAX_LITERALS || header.matchCount > MAX_MATCHES) {
    damaged("a block is larger than the format allows");
  }

  const nextFrequency = frequencyReader(block.subarray(FIXED_HEADER_BYTES, header.size));
  const frequencies = (length: number): number[] => Array.from({ length }, nextFrequency);
  const valueReaders = VALUE_CODES.map(({ states, extraBits }, index) => {
    const table = buildTable(frequencies(extraBits.length), states);
    return valueReader(new SymbolReader(table, header.valueStates[index] ?? 0), extraBits);
  });
  const literalTable = buildTable(frequencies(256), LITERAL_STATES);

  // Four states take turns at the literals.
  const literalReaders = header.literalStates.map((state) => new SymbolReader(literalTable, state));
  const literalBits = new BackwardBits(block.subarray(0, matchStart), header.literalUnusedBits);
  const literals = new Uint8Array(header.literalCount).map(
    (_, index) => literalReaders[index % 4]?.next(literalBits) ?? 0,
  );

  const matchBits = new BackwardBits(block.subarray(matchStart, end), header.matchUnusedBits);
  let used = 0;
  let distance = 0;
  for (let index = 0; index < header.matchCount; index++) {
    const [count = 0, length = 0, newDistance] = valueReaders.map((read) => read(matchBits));
    // A distance of 0 repeats the previous one.
    distance = newDistance || distance;
    output.literals(literals, used, count);
    output.match(distance, length);
    used += count;
  }
  return end;
}
