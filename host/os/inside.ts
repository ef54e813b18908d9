/** Also true of the folder itself. Both are absolute and normalised, and no link is followed. */
export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder === "/" ? "/" : `${folder}/`);
}
