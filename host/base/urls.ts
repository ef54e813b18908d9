/** Opening such an address can run a program, so it needs `programs:*`. */
export function isFileUrl(url: string): boolean {
  return /^\s*file:/i.test(url);
}
