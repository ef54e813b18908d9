import { messageOf } from "@tabext/sdk";
import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import type { PackageFiles } from "../../../signing/files.ts";
import { PACKAGE_LIMITS } from "../limits.ts";
import { PackageError, refuse } from "../package-error.ts";
import { FileCollector, refuseEntries, refuseSize } from "./collector.ts";
import { cleanPath, isLitter, leavesPackage } from "./paths.ts";

const UTF8_FLAG = 0x800;
const FILE_TYPE_MASK = 0o170000;
const FOLDER = 0o040000;
const LINK = 0o120000;
const OWNER_RUN_BIT = 0o100;
const MAX_LINK_HOPS = 8;

interface Member {
  path: string;
  mode: number;
  entry: yauzl.Entry;
}

export interface Unzipped {
  files: PackageFiles;
  /** The innermost folder that held everything, if there was one. */
  wrapper: string | undefined;
}

/** Finder writes UTF-8 without saying so; Explorer writes a code page, and at times backslashes. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

/** Judges the whole directory before anything is inflated. */
async function listMembers(zip: yauzl.ZipFile): Promise<Member[]> {
  // Finder adds a second entry for each file.
  if (zip.entryCount > PACKAGE_LIMITS.entries * 2) refuseEntries();
  const members: Member[] = [];
  let bytes = 0;
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry);
    if (!leavesPackage(name) && name.split("/").some(isLitter)) continue;
    const path = cleanPath(name);
    const mode = entry.externalFileAttributes >>> 16;
    if (name.endsWith("/") || (mode & FILE_TYPE_MASK) === FOLDER) continue;
    if (entry.isEncrypted()) refuse(`${path} is protected by a password.`);
    bytes += entry.uncompressedSize;
    if (bytes > PACKAGE_LIMITS.bytes) refuseSize();
    members.push({ path, mode, entry });
  }
  return members;
}

function wrappingFolders(members: readonly Member[]): string[] {
  const [first = [], ...others] = members.map(({ path }) => path.split("/").slice(0, -1));
  const end = first.findIndex((name, depth) => others.some((other) => other[depth] !== name));
  return end === -1 ? first : first.slice(0, end);
}

async function inflate(zip: yauzl.ZipFile, { path, entry }: Member): Promise<Buffer> {
  // yauzl ends the stream with an error as soon as it passes the declared size.
  const content = await buffer(await zip.openReadStreamPromise(entry));
  if (crc32(content) !== entry.crc32) refuse(`The archive is damaged: ${path} fails its checksum.`);
  return content;
}

/** A link within the package counts as a copy of its target. */
async function collect(zip: yauzl.ZipFile, members: readonly Member[]): Promise<PackageFiles> {
  const collector = new FileCollector();

  async function add(path: string, member: Member, hops: number): Promise<void> {
    collector.reserve(member.entry.uncompressedSize);
    const content = await inflate(zip, member);
    if ((member.mode & FILE_TYPE_MASK) !== LINK) {
      return collector.add(path, { content, executable: (member.mode & OWNER_RUN_BIT) !== 0 });
    }
    const written = content.toString("utf8").normalize("NFC");
    const target = posix.join(posix.dirname(member.path), written).replace(/\/$/, "");
    if (posix.isAbsolute(written) || leavesPackage(target)) {
      refuse(`The link ${member.path} leaves the package.`);
    }
    if (hops >= MAX_LINK_HOPS) refuse(`The link ${member.path} leads in a circle.`);
    const reached = members.filter((other) => `${other.path}/`.startsWith(`${target}/`));
    if (reached.length === 0) refuse(`The link ${member.path} leads nowhere.`);
    for (const other of reached) await add(path + other.path.slice(target.length), other, hops + 1);
  }

  for (const member of members) await add(member.path, member, 0);
  return collector.files;
}

export async function readZip(archive: Buffer): Promise<Unzipped> {
  try {
    const zip = await yauzl.fromBufferPromise(archive, { decodeStrings: false });
    const members = await listMembers(zip);
    const wrappers = wrappingFolders(members);
    const unwrapped = members.map((member) => {
      return { ...member, path: member.path.split("/").slice(wrappers.length).join("/") };
    });
    return { files: await collect(zip, unwrapped), wrapper: wrappers.at(-1) };
  } catch (error) {
    if (error instanceof PackageError) throw error;
    return refuse(`The zip archive is damaged: ${messageOf(error)}`);
  }
}
