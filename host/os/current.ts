import { linux } from "./linux/linux.ts";
import { macos } from "./macos/macos.ts";
import type { Os } from "./os.ts";
import { win32 } from "./win32/win32.ts";

const SYSTEMS: Partial<Record<NodeJS.Platform, Os>> = { linux, darwin: macos, win32 };

function refuse(): never {
  throw new Error(`Tabext does not run on ${process.platform}.`);
}

/** The system that this is. Nothing else asks which one. */
export const os: Os = SYSTEMS[process.platform] ?? refuse();
