// The user's own part of the registry. The name "" is a key's default value.
import { TabextError } from "@tabext/sdk";
import { dll, textAt } from "./dll.ts";

/** 0x80000001, with its sign extended as in the headers. */
const HKEY_CURRENT_USER = -0x7fff_ffff;
const REG_SZ = 1;
/** Any type, and `%NAME%` left as it is. */
const RRF_RT_ANY_NOEXPAND = 0x1000_ffff;
const KEY_QUERY_VALUE = 1;
const ERROR_FILE_NOT_FOUND = 2;

const advapi32 = dll("advapi32");
const getValue = advapi32(
  "int RegGetValueW(intptr root, str16 key, str16 name, uint flags, void *type, void *data, _Inout_ uint *size)",
);
const setValue = advapi32(
  "int RegSetKeyValueW(intptr root, str16 key, str16 name, uint type, void *data, uint size)",
);
const deleteValue = advapi32("int RegDeleteKeyValueW(intptr root, str16 key, str16 name)");
const deleteTree = advapi32("int RegDeleteTreeW(intptr root, str16 key)");
const openKey = advapi32(
  "int RegOpenKeyExW(intptr root, str16 key, uint options, uint access, _Out_ intptr *opened)",
);
const closeKey = advapi32("int RegCloseKey(intptr key)");
const queryKey = advapi32(
  `int RegQueryInfoKeyW(intptr key, void *, void *, void *, _Out_ uint *keys, void *, void *,
    _Out_ uint *values, void *, void *, void *, void *)`,
);

/** False when the key or the value is not there. */
function isThere(status: number, key: string): boolean {
  if (status === 0 || status === ERROR_FILE_NOT_FOUND) return status === 0;
  const place = `HKEY_CURRENT_USER\\${key}`;
  throw new TabextError("failed", `The registry key ${place} cannot be used (error ${status}).`);
}

export function readBytes(key: string, name: string): Buffer | undefined {
  const size = [0];
  const read = (data: Buffer | null): boolean =>
    isThere(getValue(HKEY_CURRENT_USER, key, name, RRF_RT_ANY_NOEXPAND, null, data, size), key);
  if (!read(null)) return undefined;
  const data = Buffer.alloc(size[0] ?? 0);
  return read(data) ? data.subarray(0, size[0]) : undefined;
}

export function readText(key: string, name: string): string | undefined {
  const data = readBytes(key, name);
  return data && textAt(data);
}

/** Makes the key if need be. With no text, it removes the value. */
export function setText(key: string, name: string, text: string | undefined): void {
  if (text === undefined) {
    isThere(deleteValue(HKEY_CURRENT_USER, key, name), key);
    return;
  }
  const data = Buffer.from(`${text}\0`, "utf16le");
  isThere(setValue(HKEY_CURRENT_USER, key, name, REG_SZ, data, data.length), key);
}

export function removeKey(key: string): void {
  isThere(deleteTree(HKEY_CURRENT_USER, key), key);
}

export function removeKeyIfEmpty(key: string): void {
  const [opened, keys, values] = [[0], [0], [0]];
  if (!isThere(openKey(HKEY_CURRENT_USER, key, 0, KEY_QUERY_VALUE, opened), key)) return;
  const handle = opened[0] ?? 0;
  const status = queryKey(
    handle,
    null,
    null,
    null,
    keys,
    null,
    null,
    values,
    null,
    null,
    null,
    null,
  );
  closeKey(handle);
  if (isThere(status, key) && keys[0] === 0 && values[0] === 0) removeKey(key);
}
