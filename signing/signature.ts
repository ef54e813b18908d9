import { type KeyObject, sign, verify } from "node:crypto";
import * as v from "valibot";
import {
  comparePaths,
  digestFiles,
  type FileDigest,
  listDigests,
  type PackageFile,
  type PackageFiles,
} from "./files.ts";
import { fingerprintOf, publicKeyFromRaw, rawPublicKey } from "./keys.ts";

export const SIGNATURE_FILE = "_Signature.json";
const FORMAT_VERSION = 1;
/** Keeps a signature made for another purpose from passing as a package's. */
const MESSAGE_HEADER = `tabext-signature-v${FORMAT_VERSION}\n`;

const SignatureRecord = v.strictObject({
  version: v.literal(FORMAT_VERSION),
  algorithm: v.literal("ed25519"),
  publicKey: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
  signature: v.pipe(v.string(), v.regex(/^[0-9a-f]{128}$/)),
  files: v.array(
    v.strictObject({
      path: v.string(),
      sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
      executable: v.boolean(),
    }),
  ),
});
type SignatureRecord = v.InferOutput<typeof SignatureRecord>;

export type Verification =
  | { state: "unsigned" }
  | { state: "valid"; publisher: string }
  | { state: "invalid"; reason: string };

function withoutSignature(files: PackageFiles): Map<string, PackageFile> {
  const rest = new Map(files);
  rest.delete(SIGNATURE_FILE);
  return rest;
}

function messageFor(digests: readonly FileDigest[]): Buffer {
  return Buffer.from(MESSAGE_HEADER + listDigests(digests));
}

/** Gives the files with a signature, which replaces any earlier one. */
export function signFiles(files: PackageFiles, privateKey: KeyObject): PackageFiles {
  const signed = withoutSignature(files);
  const digests = digestFiles(signed).sort((left, right) => comparePaths(left.path, right.path));
  const record: SignatureRecord = {
    version: FORMAT_VERSION,
    algorithm: "ed25519",
    publicKey: rawPublicKey(privateKey).toString("hex"),
    signature: sign(null, messageFor(digests), privateKey).toString("hex"),
    files: digests,
  };
  const content = Buffer.from(`${JSON.stringify(record, undefined, 2)}\n`);
  return signed.set(SIGNATURE_FILE, { content, executable: false });
}

/** Gives the record, or why there is none. */
function parseRecord(content: Uint8Array): SignatureRecord | string {
  let json: unknown;
  try {
    json = JSON.parse(Buffer.from(content).toString("utf8"));
  } catch {
    return `${SIGNATURE_FILE} is not JSON`;
  }
  if (v.is(SignatureRecord, json)) return json;
  const isNewer = v.is(v.object({ version: v.pipe(v.number(), v.gtValue(FORMAT_VERSION)) }), json);
  return isNewer ? `${SIGNATURE_FILE} needs a newer Tabext` : `${SIGNATURE_FILE} is damaged`;
}

/** The files that had a run bit when they were signed. Only `verifyFiles` tells if that is true. */
export function signedExecutables(files: PackageFiles): string[] | undefined {
  const record = parseRecord(files.get(SIGNATURE_FILE)?.content ?? new Uint8Array());
  if (typeof record === "string") return undefined;
  return record.files.filter(({ executable }) => executable).map(({ path }) => path);
}

function firstDifference(signed: FileDigest[], found: FileDigest[]): string | undefined {
  const remaining = new Map(found.map((digest) => [digest.path, digest]));
  for (const { path, sha256, executable } of signed) {
    const actual = remaining.get(path);
    if (!actual) return `${path} was removed`;
    if (actual.sha256 !== sha256) return `${path} was changed`;
    if (actual.executable !== executable) return `the run bit of ${path} was changed`;
    remaining.delete(path);
  }
  const [added] = remaining.keys();
  return added === undefined ? undefined : `${added} was added`;
}

export function verifyFiles(files: PackageFiles): Verification {
  const signatureFile = files.get(SIGNATURE_FILE);
  if (!signatureFile) return { state: "unsigned" };
  const record = parseRecord(signatureFile.content);
  if (typeof record === "string") return { state: "invalid", reason: record };

  const publicKey = publicKeyFromRaw(Buffer.from(record.publicKey, "hex"));
  if (!verify(null, messageFor(record.files), publicKey, Buffer.from(record.signature, "hex"))) {
    return { state: "invalid", reason: `${SIGNATURE_FILE} does not match its own key` };
  }
  const difference = firstDifference(record.files, digestFiles(withoutSignature(files)));
  if (difference) return { state: "invalid", reason: `${difference} after signing` };
  return { state: "valid", publisher: fingerprintOf(publicKey) };
}
