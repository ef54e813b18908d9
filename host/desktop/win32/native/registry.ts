import { dll } from "../../../os/win32/dll.ts";

const ROOT = { classes: -0x8000_0000, user: -0x7fff_ffff };
const KINDS = { number: 0x10, any: 0xffff };

const getValue = dll("advapi32")(
  "int RegGetValueW(intptr root, str16 key, str16 name, uint kinds, void *kind, void *value, _Inout_ uint *size)",
);

export function userNumber(key: string, name: string): number | undefined {
  const value = Buffer.alloc(4);
  const error = getValue(ROOT.user, key, name, KINDS.number, null, value, [value.length]);
  return error === 0 ? value.readUInt32LE() : undefined;
}

export function hasClassValue(key: string, name: string): boolean {
  return getValue(ROOT.classes, key, name, KINDS.any, null, null, [0]) === 0;
}
