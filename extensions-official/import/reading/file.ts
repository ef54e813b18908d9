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

export const textOf = (bytes: Uint8Array): string => normalizeLineEnds(decodeText(bytes));

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** The file's name without its ending. */
export const stemOf = (path: string): string => fileNameOf(path).replace(/(?<=.)\.[^.]*$/, "");

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split("\n").length;
