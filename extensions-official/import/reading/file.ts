import { decodeText, normalizeLineEnds } from "@tabext/sdk";

/** A file to import. */
export interface InputFile {
  path: string;
  bytes: Uint8Array;
}

/** Thrown for a file that cannot be imported at all. */
export class BadFile extends Error {
  readonly line: number | undefined;

  constructor(cause: string, line?: number) {
    super(cause);
    this.line = line;
  }
}

/** What another code page, or damaged UTF-8, looks like when it is read as Windows-1252. */
const GARBLED = /[\u00a1-\u00ff]{5}|Ã[\u00a1-\u00bf]|â€/;

/** Refuses what would be read wrongly, since the result stays in the library. */
export function textOf(bytes: Uint8Array): string {
  const decoded = decodeText(bytes);
  const text = normalizeLineEnds(decoded);
  const hasOneByteLetters = decoded.length === bytes.length;
  const garbled = hasOneByteLetters ? GARBLED.exec(text) : null;
  if (!garbled) return text;
  const cause = "It is neither UTF-8, UTF-16 nor Windows-1252. Save it as UTF-8.";
  throw new BadFile(cause, lineAt(text, garbled.index));
}

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** The file's name without its ending. */
export const stemOf = (path: string): string => fileNameOf(path).replace(/(?<=.)\.[^.]*$/, "");

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split("\n").length;
