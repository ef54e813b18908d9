import { decodeText, TabextError } from "@tabext/sdk";

const LARGEST_TEXT_MB = 64;

/** `checkSize` is told how many bytes have come so far, and throws when they are too many. */
export async function readInputBytes(checkSize: (bytes: number) => void): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkTextSize(bytes: number): void {
  if (bytes <= LARGEST_TEXT_MB * 2 ** 20) return;
  throw new TabextError("limit", `The input is larger than the limit of ${LARGEST_TEXT_MB} MB.`);
}

export async function readInputText(): Promise<string> {
  return decodeText(await readInputBytes(checkTextSize));
}
