import { type Contents, type Format, HTML_TARGET, TEXT_TARGETS } from "./contents.ts";

export const MAX_SELECTION_BYTES = 128 * 1024 * 1024;
/** An owner that says nothing for this long has hung. */
export const OWNER_PATIENCE_MS = 2000;
/** Toolkits offer an image in a dozen formats, and encode each on request while keys wait. */
const SPARE_IMAGES_MS = 300;

/** Asking for these gives no contents, or makes the owner do something. */
const NOT_CONTENTS =
  /^(TARGETS|MULTIPLE|TIMESTAMP|SAVE_TARGETS|DELETE|INSERT_SELECTION|INSERT_PROPERTY|PIXMAP|BITMAP)$/;
const FIRST_TO_SAVE = [...TEXT_TARGETS, HTML_TARGET, "image/png"];

/** It has hung, or has sent more than there is room for. */
export class OwnerGaveUp extends Error {}

/** The program that has a selection. Each call may throw {@link OwnerGaveUp}. */
export interface Owner {
  offered(): Promise<readonly string[]>;
  fetch(target: string, room: number): Promise<Format | undefined>;
}

function inOrderOfWorth(offered: readonly string[]): string[] {
  const ordered = [...FIRST_TO_SAVE.filter((name) => offered.includes(name)), ...offered];
  return [...new Set(ordered)].filter((name) => !NOT_CONTENTS.test(name));
}

/** Gives every format, or of each list in `wanted` the first that is on offer. */
export async function gather(
  owner: Owner,
  wanted?: readonly string[][],
): Promise<{ contents: Contents; isWhole: boolean }> {
  const contents = new Map<string, Format>();
  const started = performance.now();
  let room = MAX_SELECTION_BYTES;
  try {
    const offered = inOrderOfWorth(await owner.offered());
    const firstOffered = (list: string[]): string[] =>
      list.filter((target) => offered.includes(target)).slice(0, 1);
    for (const target of wanted?.flatMap(firstOffered) ?? offered) {
      const isSpare = target.startsWith("image/") && contents.has("image/png");
      if (isSpare && performance.now() - started > SPARE_IMAGES_MS) continue;
      const format = await owner.fetch(target, room);
      if (format) contents.set(target, format);
      room -= format?.data.length ?? 0;
    }
  } catch (error) {
    if (error instanceof OwnerGaveUp) return { contents, isWhole: false };
    throw error;
  }
  return { contents, isWhole: true };
}
