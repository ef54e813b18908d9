import { codeOf, TabextError } from "@tabext/sdk";
import type { LookupAddress } from "node:dns";
import type { IncomingMessage } from "node:http";
import type { LookupFunction } from "node:net";
import { promisify } from "node:util";

const MAX_BODY_BYTES = 32 * 1024 * 1024;

export interface Outgoing {
  url: URL;
  method: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: string | Uint8Array | undefined;
}

/** Sends one request to addresses that were checked, and resolves when the headers are in. */
export async function send(
  { url, method, headers, body }: Outgoing,
  addresses: LookupAddress[],
  signal: AbortSignal,
): Promise<IncomingMessage> {
  // Loaded late, since most runs of a command use no network.
  const { request } = await (url.protocol === "https:"
    ? import("node:https")
    : import("node:http"));
  const lookup: LookupFunction = (_host, { all }, found) =>
    all ? found(null, addresses) : found(null, addresses[0]?.address ?? "", addresses[0]?.family);
  const length = body === undefined ? {} : { "content-length": Buffer.byteLength(body) };

  return new Promise((resolve, reject) => {
    // With no agent there is no pool, whose connections another extension's checks had allowed.
    const options = { method, headers: { ...headers, ...length }, lookup, signal, agent: false };
    request(url, options, resolve)
      .on("error", reject)
      .on("close", () => reject(new Error("the connection was closed")))
      .end(body);
  });
}

function tooLarge(): TabextError {
  return new TabextError("limit", `The answer is larger than ${MAX_BODY_BYTES / 1024 / 1024} MB.`);
}

async function decompress(body: Buffer, encoding: string): Promise<Buffer> {
  const zlib = await import("node:zlib");
  const expand = encoding === "br" ? promisify(zlib.brotliDecompress) : promisify(zlib.unzip);
  return expand(body, { maxOutputLength: MAX_BODY_BYTES }).catch((error: unknown) => {
    throw codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? tooLarge() : error;
  });
}

export async function readBody(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  const encoding = response.headers["content-encoding"]?.toLowerCase() ?? "";
  return size > 0 && ["gzip", "deflate", "br"].includes(encoding)
    ? decompress(body, encoding)
    : body;
}
