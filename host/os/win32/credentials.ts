import { TabextError } from "@tabext/sdk";
import { keyringInParts } from "../keyring-parts.ts";
import type { Keyring } from "../os.ts";
import { dll, koffi, lastError } from "./dll.ts";

const CRED_TYPE_GENERIC = 1;
/** For this user, on this computer only. */
const CRED_PERSIST_LOCAL_MACHINE = 2;
const CRED_MAX_CREDENTIAL_BLOB_SIZE = 5 * 512;
const ERROR_NOT_FOUND = 1168;

const advapi32 = dll("advapi32");
const credWrite = advapi32("int CredWriteW(const CREDENTIALW *credential, uint flags)");
const credRead = advapi32("int CredReadW(str16 target, uint type, uint flags, _Out_ void **found)");
const credDelete = advapi32("int CredDeleteW(str16 target, uint type, uint flags)");
const credFree = advapi32("void CredFree(void *found)");

let isDeclared = false;

function declareCredential(): void {
  if (isDeclared) return;
  koffi().struct("CREDENTIALW", {
    Flags: "uint32",
    Type: "uint32",
    TargetName: "str16",
    Comment: "str16",
    LastWritten: "uint64",
    CredentialBlobSize: "uint32",
    CredentialBlob: "void *",
    Persist: "uint32",
    AttributeCount: "uint32",
    Attributes: "void *",
    TargetAlias: "str16",
    UserName: "str16",
  });
  isDeclared = true;
}

/** False when the credential is not there. */
function succeeded(result: number): boolean {
  if (result !== 0) return true;
  const code = lastError();
  if (code === ERROR_NOT_FOUND) return false;
  throw new TabextError("unavailable", `The Credential Manager did not answer (error ${code}).`);
}

const targetOf = (item: string): string => `Tabext/${item}`;

async function read(item: string): Promise<string | undefined> {
  const found = [null];
  if (!succeeded(credRead(targetOf(item), CRED_TYPE_GENERIC, 0, found))) return undefined;
  try {
    const { CredentialBlob, CredentialBlobSize } = koffi().decode(found[0], "CREDENTIALW");
    return Buffer.from(koffi().decode(CredentialBlob, "uint8", CredentialBlobSize)).toString();
  } finally {
    credFree(found[0] ?? null);
  }
}

async function write(item: string, text: string): Promise<void> {
  const blob = Buffer.from(text);
  const credential = {
    Type: CRED_TYPE_GENERIC,
    TargetName: targetOf(item),
    CredentialBlobSize: blob.length,
    CredentialBlob: blob,
    Persist: CRED_PERSIST_LOCAL_MACHINE,
    UserName: "Tabext",
  };
  succeeded(credWrite(credential, 0));
}

export function credentialManager(): Keyring {
  declareCredential();
  return keyringInParts("the Credential Manager", {
    longest: CRED_MAX_CREDENTIAL_BLOB_SIZE,
    read,
    has: async (item) => (await read(item)) !== undefined,
    write,
    remove: async (item) => succeeded(credDelete(targetOf(item), CRED_TYPE_GENERIC, 0)),
  });
}
