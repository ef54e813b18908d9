import { codeOf, type ErrorCode, messageOf, TabextError } from "@tabext/sdk";
import { readFile } from "node:fs/promises";
import { dirname } from "node:path";

const CAUSES: Record<string, [ErrorCode, string]> = {
  ENOENT: ["not-found", "does not exist"],
  ENOTDIR: ["not-found", "does not exist, or is a file where a folder should be"],
  EEXIST: ["invalid", "has a file where a folder should be"],
  EISDIR: ["invalid", "is a folder"],
  ENOTEMPTY: ["invalid", "is a folder that is not empty"],
  ENXIO: ["invalid", "is not an ordinary file"],
  ELOOP: ["invalid", "is a link that leads nowhere"],
  ENAMETOOLONG: ["invalid", "has a name that is too long"],
  EXDEV: ["invalid", "cannot be moved to another disk"],
  EACCES: ["failed", "is closed to you by the system's file permissions"],
  EPERM: ["failed", "is closed to you by the system's file permissions"],
  EBUSY: ["failed", "is in use by another program"],
  EROFS: ["failed", "is on a read-only disk"],
  ENOSPC: ["failed", "cannot be written, since the disk is full"],
  EDQUOT: ["failed", "cannot be written, since your disk quota is used up"],
};

/** Turns the system's error codes into the SDK's, with a message that names the path. */
export async function explaining<Result>(path: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    const cause = CAUSES[codeOf(error) ?? ""];
    throw cause ? new TabextError(cause[0], `${path} ${cause[1]}.`) : error;
  }
}

/** The message of any error, in plain words where it is the system's about a file. */
export function plainMessageOf(error: unknown): string {
  const { path, syscall = "", code = "" }: Partial<NodeJS.ErrnoException> = Object(error);
  const cause = CAUSES[code]?.[1];
  if (path === undefined || cause === undefined || syscall.startsWith("spawn")) {
    return messageOf(error);
  }
  // Node reports a read-only disk so when it makes several folders at once.
  if (syscall === "mkdir" && code === "ENOENT") {
    return `${path} cannot be made. Its disk may be read-only, or not mounted.`;
  }
  // The user has never heard of a lock or a temporary file.
  return `${/\.(lock|tmp)$/.test(path) ? dirname(path) : path} ${cause}.`;
}

/** Gives `undefined` in place of the error for a path that does not exist. */
export async function unlessMissing<Value>(work: Promise<Value>): Promise<Value | undefined> {
  try {
    return await work;
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

export function requireUnmoved(folder: string, foundAt: string): void {
  if (foundAt === folder) return;
  throw new TabextError("denied", `${folder} was moved or replaced while it was in use.`);
}

export function readTextIfThere(path: string): Promise<string | undefined> {
  return unlessMissing(readFile(path, "utf8"));
}
