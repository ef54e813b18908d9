/** Opening such an address can run a program, so it needs `programs:*`. */
export function isFileUrl(url: string): boolean {
  return /^\s*file:/i.test(url);
}

/** Gives `https:` and its like. Without one, an opener would take a URL for an option or a file. */
export function schemeOf(url: string): string {
  const scheme = /^[a-z][a-z\d+.-]*:/i.exec(url)?.[0];
  if (!scheme) throw new Error(`"${url}" is not a URL: it has no scheme, such as https:.`);
  return scheme;
}
