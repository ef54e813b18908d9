import { posix, resolve } from "node:path";
import { isInside, sdkPath } from "../../os/paths.ts";
import { parsePermission } from "../permission.ts";
import { ancestorsOf, followLinks, splitBase } from "./paths.ts";
import { isProcessFile } from "./state.ts";

export type Access = "read" | "write";

/** A file or folder that an extension may use, with links followed. */
export interface Grant {
  root: string;
  access: Access;
  permission?: string;
  /** The root before its links were followed. */
  written?: string;
}

interface Candidate extends Grant {
  /** The folders whose entries decide where the permission's path leads. */
  through: readonly string[];
}

type Expand = (path: string) => string;

/** Strangers fill these, so a link in them must not carry a permission elsewhere. */
const UNTRUSTED_BASES = ["$PROJECT", "$PACKAGE", "$DATA"];

async function locate(
  target: string,
  expand: Expand,
): Promise<Omit<Candidate, "access"> | undefined> {
  if (posix.normalize(target) === "/") return { root: "/", written: "/", through: [] };
  const [base, rest] = splitBase(target);
  const isUntrusted = UNTRUSTED_BASES.includes(base);
  const path = isUntrusted ? resolve((await followLinks(expand(base))) + rest) : expand(target);
  const root = await followLinks(path);
  if (root === path) return { root, written: path, through: [] };
  if (isUntrusted) return undefined;
  const through = await Promise.all(ancestorsOf(path).map(followLinks));
  return through.some(isProcessFile) ? undefined : { root, written: path, through };
}

async function candidatesOf(permission: string, expand: Expand): Promise<Candidate[]> {
  const { kind, target, conditions } = parsePermission(permission);
  const isUsable = conditions.length === 0 && !sdkPath(target).split("/").includes("..");
  if (!kind.startsWith("files:") || !isUsable) return [];
  // It may name no path just now, as $PROJECT does outside a project.
  const place = await locate(target, expand).catch(() => undefined);
  return place ? [{ ...place, access: kind === "files:write" ? "write" : "read", permission }] : [];
}

/** Where file permissions lead. None follows a link that the extension could have made itself. */
export async function findGrants(
  permissions: readonly string[],
  dataRoot: string,
  expand: Expand,
): Promise<Grant[]> {
  const all = (await Promise.all(permissions.map((each) => candidatesOf(each, expand)))).flat();
  const writable = [
    dataRoot,
    ...all.filter(({ access }) => access === "write").map(({ root }) => root),
  ];
  const isWritable = (folder: string): boolean => writable.some((root) => isInside(folder, root));
  return all.filter(({ through }) => !through.some(isWritable));
}
