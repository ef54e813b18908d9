import { decodeCompressedBlock } from "./compressed-block.ts";
import { decodeLzvn } from "./lzvn.ts";
import { damaged, Output } from "./output.ts";

function wordAt(bytes: Uint8Array, offset: number): number {
  if (offset + 4 > bytes.length) damaged("it ends too early");
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(offset, true);
}

/** Decodes the block at the start of `block`, and gives its length. */
type BlockDecoder = (block: Uint8Array, output: Output) => number;

/** Each block starts with one of these, then the size that it unpacks to. */
const BLOCK_DECODERS: Record<string, BlockDecoder> = {
  "bvx-"(block, output) {
    output.literals(block, 8, wordAt(block, 4));
    return 8 + wordAt(block, 4);
  },
  bvxn(block, output) {
    const end = 12 + wordAt(block, 8);
    decodeLzvn(block.subarray(12, end), output);
    return end;
  },
  bvx2: decodeCompressedBlock,
};

/** Unpacks Apple's LZFSE format. Throws if the data is damaged, or unpacks past `limit` bytes. */
export function decodeLzfse(data: Uint8Array, limit: number): Uint8Array {
  const output = new Output(limit);
  let rest = data;
  for (;;) {
    if (rest.length < 4) damaged("it ends too early");
    const magic = String.fromCharCode(...rest.subarray(0, 4));
    if (magic === "bvx$") return output.finish();
    const decode = BLOCK_DECODERS[magic] ?? damaged("a block is of no known kind");
    const size = wordAt(rest, 4);
    // No encoder writes one, and a run of them would cost time without reaching the limit.
    if (size === 0 && magic === "bvx2") damaged("a block is empty");
    output.block(size, () => {
      rest = rest.subarray(decode(rest, output));
    });
  }
}
