import { codeOf, decodeText, normalizeLineEnds } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import tls from "node:tls";
import { os } from "../os/current.ts";

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
/** How OpenSSL names the certificates that it takes from a folder. */
const HASHED_NAME = /^[\da-f]{8}\.\d+$/;

export interface Authorities {
  certificates: string[];
  /** Such as `SSL_CERT_FILE names /a.pem, which cannot be read (ENOENT).` */
  faults: string[];
}

async function readText(path: string): Promise<string> {
  return normalizeLineEnds(decodeText(await readFile(path)));
}

async function readFolder(folder: string): Promise<string> {
  const names = (await readdir(folder)).filter((name) => HASHED_NAME.test(name));
  // A removed certificate often leaves its link behind.
  const texts = names.map((name) => readText(join(folder, name)).catch(() => ""));
  return (await Promise.all(texts)).join("\n");
}

/** Node's own authorities, the system's, and those that the environment names. */
export async function readAuthorities(env: NodeJS.ProcessEnv): Promise<Authorities> {
  const texts = [...tls.rootCertificates, ...((await os.certificates.fromStore?.()) ?? [])];
  const faults: string[] = [];

  async function add(source: string, path: string | undefined, read = readText): Promise<void> {
    if (!path) return;
    try {
      const text = await read(path);
      texts.push(text);
      if (read === readText && !text.match(CERTIFICATE)) {
        faults.push(`${source} names ${path}, which holds no certificate in PEM format.`);
      }
    } catch (error) {
      faults.push(`${source} names ${path}, which cannot be read (${codeOf(error)}).`);
    }
  }

  // Node's own way to the system's files is missing from Node 20, and conda's Node looks elsewhere.
  await add("The system", os.certificates.bundles.find(existsSync));
  for (const name of ["SSL_CERT_FILE", "NODE_EXTRA_CA_CERTS"]) await add(name, env[name]);
  for (const folder of env["SSL_CERT_DIR"]?.split(delimiter) ?? []) {
    await add("SSL_CERT_DIR", folder, readFolder);
  }

  // Most stand in several places, and parsing each one holds up the keys.
  const found = texts.flatMap((text) => text.match(CERTIFICATE) ?? []);
  const unique = new Map(found.map((pem) => [pem.replace(/\s/g, ""), pem]));
  return { certificates: [...unique.values()], faults };
}

export async function readSecureContext(env: NodeJS.ProcessEnv): Promise<tls.SecureContext> {
  return tls.createSecureContext({ ca: (await readAuthorities(env)).certificates });
}
