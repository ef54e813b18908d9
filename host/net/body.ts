import { codeOf, TabextError } from "@tabext/sdk";
import { MIMEType, promisify } from "node:util";

function tooLarge(maxBytes: number): TabextError {
  return new TabextError("limit", `The answer is larger than ${maxBytes / 1024 / 1024} MB.`);
}

async function decompress(body: Buffer, encoding: string, maxBytes: number): Promise<Buffer> {
  const zlib = await import("node:zlib");
  const expand = encoding === "br" ? promisify(zlib.brotliDecompress) : promisify(zlib.unzip);
  return expand(body, { maxOutputLength: maxBytes }).catch((error: unknown) => {
    throw codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? tooLarge(maxBytes) : error;
  });
}

export async function readBody(
  stream: AsyncIterable<Buffer>,
  contentEncoding: string | undefined,
  maxBytes: number,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  const encoding = contentEncoding?.toLowerCase() ?? "";
  return size > 0 && ["gzip", "deflate", "br"].includes(encoding)
    ? decompress(body, encoding, maxBytes)
    : body;
}

function markedCharset(body: Uint8Array): string | undefined {
  const start = Buffer.from(body.subarray(0, 3)).toString("hex");
  if (start === "efbbbf") return "utf-8";
  if (start.startsWith("fffe")) return "utf-16le";
  return start.startsWith("feff") ? "utf-16be" : undefined;
}

function decoderFor(body: Uint8Array, contentType: string): TextDecoder | undefined {
  try {
    const declared = new MIMEType(contentType).params.get("charset");
    return declared ? new TextDecoder(markedCharset(body) ?? declared) : undefined;
  } catch {
    // As in a browser, a faulty type or an unknown charset counts as none.
    return undefined;
  }
}

/** The text of a body that declares a charset other than UTF-8. A byte-order mark overrules that. */
export function decodeOtherCharset(body: Uint8Array, contentType = ""): string | undefined {
  const decoder = decoderFor(body, contentType);
  if (!decoder || decoder.encoding === "utf-8") return undefined;
  // As a stream, since several releases of Node otherwise decode Windows-1252 as Latin-1.
  return decoder.decode(body, { stream: true }) + decoder.decode();
}
