import { codeOf } from "@tabext/sdk";
import { closeSync, constants, openSync } from "node:fs";
import type { TryLock } from "../os.ts";

/** libuv's flags, which Node passes on but does not name. */
const UV_FS_O_EXLOCK = 0x1000_0000;
const UV_FS_O_TEMPORARY = 0x40;

/** Opens the file for nobody else. Windows removes it when it is closed, or its process killed. */
export const tryLock: TryLock = (path) => {
  try {
    const flags = constants.O_CREAT | constants.O_WRONLY | UV_FS_O_EXLOCK | UV_FS_O_TEMPORARY;
    const descriptor = openSync(path, flags);
    return () => closeSync(descriptor);
  } catch (error) {
    if (codeOf(error) === "EBUSY") return undefined;
    throw error;
  }
};
