// Which binary of isolated-vm this Node needs, and where it lies. The install scripts use it too.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * @typedef {object} Release
 * @property {string} version
 * @property {Record<number, number>} abiByNode The Nodes that it serves, with their usual ABI.
 * @property {boolean} hasBinaries
 * @property {string} integrity
 */

/**
 * No one release serves every Node.
 * @type {readonly Release[]}
 */
export const RELEASES = [
  {
    version: "5.0.4",
    abiByNode: { 20: 115 },
    hasBinaries: false,
    integrity:
      "sha512-RYUf/JC4ldWz/oi2BVs8a1XIprQ71q6eQPBwySaF5Apu0KMyf2gIpElbCyPh2OEmRT+FYw1GOKSdkv7jw2KLxw==",
  },
  {
    version: "6.2.0",
    abiByNode: { 22: 127 },
    hasBinaries: true,
    integrity:
      "sha512-UuSlxSHWt2QuJ5WvBhzlIJx2VVZN/a44SqBbEZFKNdvuSyhOvhmyDo8SQ+njVbhnh/njoL/aW0bUTiFYlpweGQ==",
  },
  {
    version: "7.0.2",
    abiByNode: { 24: 137, 26: 147 },
    hasBinaries: true,
    integrity:
      "sha512-Z1sYxpptGyGiKblG16EJEdP5x9/68C6AuqFFsewnrxlwSlrTLHKqtRMogOjcYZ0f8/cijMaRi+XwiHVQ1+uG+g==",
  },
];

// This file lies two levels below the root both as source and inside any bundle.
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** The binaries of isolated-vm's makers, which ship with Tabext. */
export const SHIPPED = join(ROOT, ".build", "isolated-vm");
/** What an install adds. npm removes any folder here that is not its own, unless it has a dot. */
export const INSTALLED = join(ROOT, "node_modules", ".isolated-vm");

/** @returns {Release} */
export function currentRelease() {
  const major = Number.parseInt(process.versions.node);
  const release = RELEASES.find(({ abiByNode }) => major in abiByNode);
  if (!release) throw new Error(`No release of isolated-vm supports Node ${major}.`);
  return release;
}

/** @returns {string} Such as `linux-x64.abi137.glibc`, after the makers' own names. */
export function currentTarget() {
  const { platform, arch, versions } = process;
  const target = `${platform}-${arch}.abi${versions.modules}`;
  if (platform !== "linux") return target;
  return `${target}.${existsSync("/etc/alpine-release") ? "musl" : "glibc"}`;
}

/**
 * @param {string} folder
 * @param {Release} release
 * @param {string} target
 * @returns {string} The module that loads the binary beside it.
 */
export function libraryIn(folder, release, target) {
  return join(folder, `${release.version}-${target}.cjs`);
}

/** @returns {string | undefined} One that was compiled here wins, since the other did not load. */
export function findLibrary() {
  const libraries = [INSTALLED, SHIPPED].map((folder) =>
    libraryIn(folder, currentRelease(), currentTarget()),
  );
  return libraries.find((library) => existsSync(library));
}
