import { marked } from "marked";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { expect, it } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";

const manual = readdirSync(sourcePath("docs")).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", ...manual.map((name) => `docs/${name}`)];

function tokensOf(path, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(path, "utf8")), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

/** As GitHub makes them. */
function anchorsOf(path) {
  return tokensOf(path, "heading").map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function localLinksOf(page) {
  const links = tokensOf(sourcePath(page), "link", "image").map(({ href }) => href);
  return [...new Set(links)].filter((link) => !/^[a-z]+:/.test(link));
}

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split("#");
  const target = file ? resolve(dirname(sourcePath(page)), file) : sourcePath(page);
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

it.each(PAGES)("%s links only to files and headings that exist", (page) => {
  expect(localLinksOf(page).filter((link) => !leadsSomewhere(page, link))).toEqual([]);
});

it.each(PAGES)("%s names only source files that exist", (page) => {
  const paths = tokensOf(sourcePath(page), "codespan")
    .map(({ text }) => text)
    .filter((text) => /^(host|sdk|signing|test|extensions-\w+|\.scripts)\/[\w./-]*$/.test(text));
  expect(paths.filter((path) => !existsSync(sourcePath(path)))).toEqual([]);
});

it("reaches every page of the manual from the README", () => {
  const linked = localLinksOf("README.md");
  expect(manual.filter((name) => !linked.includes(`docs/${name}`))).toEqual([]);
});
