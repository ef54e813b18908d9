// Which formats of the user's clipboard are asked for, to be put back after a paste.

/**
 * These only point into the program that copied, and mean nothing once another owns the clipboard.
 * Asking for them also adds a bookmark to a document in Word, or opens a dialog in Outlook.
 */
const POINTERS =
  /^(DataObject|Ole Private Data|(Object|Owner)?Link|Link Source( Descriptor)?|Native|Embed Source)$/;
const EXCEL_CELLS = /^Biff\d+$/;
/** Excel paints its cells for these, and opens a dialog if they are many. */
const PICTURES = new Set(["#8", "#14", "#17"]);
const FILES = { onDisk: "#15", streamed: "FileContents" };

export function formatsToKeep(onOffer: readonly string[]): string[] {
  // Only their owner can give them, one by one.
  if (onOffer.includes(FILES.streamed) && !onOffer.includes(FILES.onDisk)) {
    throw new Error("The clipboard holds files that would be lost in a paste. Paste them first.");
  }
  const hasCells = onOffer.some((name) => EXCEL_CELLS.test(name));
  const isLeftOut = (name: string): boolean =>
    POINTERS.test(name) || name === FILES.streamed || (hasCells && PICTURES.has(name));
  return onOffer.filter((name) => !isLeftOut(name));
}
