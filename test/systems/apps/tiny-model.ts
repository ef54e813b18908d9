// A language model of a few kilobytes, in the GGUF format. Each byte is a token, and it answers "K".
const [WIDTH, ALIGNMENT] = [32, 32];
const TYPE = { u32: 4, i32: 5, f32: 6, text: 8, array: 9 };

const hex = (byte) => byte.toString(16).toUpperCase().padStart(2, "0");
const BYTE_TOKENS = Array.from({ length: 256 }, (_, byte) => `<0x${hex(byte)}>`);
const TOKENS = ["<unk>", "<s>", "</s>", ...BYTE_TOKENS];
const [UNKNOWN, CONTROL, BYTE] = [2, 3, 6];
const TOKEN_KINDS = [UNKNOWN, CONTROL, CONTROL, ...BYTE_TOKENS.map(() => BYTE)];
const [ANSWER, END] = [TOKENS.indexOf("<0x4B>"), TOKENS.indexOf("</s>")];

const bytesOf = (array) => Buffer.from(array.buffer);
const u32 = (value) => bytesOf(Uint32Array.of(value));
const u64 = (value) => bytesOf(BigUint64Array.of(BigInt(value)));
const f32 = (value) => bytesOf(Float32Array.of(value));
const text = (value) => Buffer.concat([u64(Buffer.byteLength(value)), Buffer.from(value)]);
const WRITERS = { u32, i32: u32, f32, text };

function entry([key, type, value]) {
  const write = WRITERS[type];
  if (!Array.isArray(value)) return [text(key), u32(TYPE[type]), write(value)];
  return [text(key), u32(TYPE.array), u32(TYPE[type]), u64(value.length), ...value.map(write)];
}

function tensor(name, rows, valueAt) {
  const values = Float32Array.from({ length: rows * WIDTH }, (_, index) =>
    valueAt(Math.floor(index / WIDTH), index % WIDTH),
  );
  return { name: `${name}.weight`, shape: rows > 1 ? [WIDTH, rows] : [WIDTH], values };
}

/** Its one layer does nothing, so the last token alone decides: "K" leads to the end, all else to "K". */
function tensors() {
  const norms = ["output_norm", "blk.0.attn_norm", "blk.0.ffn_norm"];
  const layer = ["attn_q", "attn_k", "attn_v", "attn_output", "ffn_gate", "ffn_up", "ffn_down"];
  return [
    tensor("token_embd", TOKENS.length, (token, axis) => +(axis === (token === ANSWER ? 1 : 0))),
    tensor("output", TOKENS.length, (token, axis) => (token === [ANSWER, END][axis] ? 10 : 0)),
    ...norms.map((name) => tensor(name, 1, () => 1)),
    ...layer.map((name) => tensor(`blk.0.${name}`, WIDTH, () => 0)),
  ];
}

export function tinyModel(contextLength) {
  const metadata = [
    ["general.architecture", "text", "llama"],
    ["llama.context_length", "u32", contextLength],
    ["llama.embedding_length", "u32", WIDTH],
    ["llama.feed_forward_length", "u32", WIDTH],
    ["llama.block_count", "u32", 1],
    ["llama.attention.head_count", "u32", 1],
    ["llama.attention.layer_norm_rms_epsilon", "f32", 1e-5],
    ["tokenizer.ggml.model", "text", "llama"],
    ["tokenizer.ggml.tokens", "text", TOKENS],
    ["tokenizer.ggml.token_type", "i32", TOKEN_KINDS],
  ];
  const all = tensors();
  const parts = [Buffer.from("GGUF"), u32(3), u64(all.length), u64(metadata.length)];
  parts.push(...metadata.flatMap(entry));
  let offset = 0;
  for (const { name, shape, values } of all) {
    parts.push(text(name), u32(shape.length), ...shape.map(u64), u32(0), u64(offset));
    offset += values.byteLength;
  }
  const header = Buffer.concat(parts);
  const padding = Buffer.alloc((ALIGNMENT - (header.length % ALIGNMENT)) % ALIGNMENT);
  return Buffer.concat([header, padding, ...all.map(({ values }) => bytesOf(values))]);
}
