import { readdirSync, readFileSync } from "node:fs";
import { format } from "prettier";
import ts from "typescript";
import { expect, test } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";

const INTRODUCTION = `# SDK reference

Every export, with its doc comment. The [SDK page](sdk.md) says how the parts fit together.
This page is made from the source by \`npx vitest run sdk-reference --update\`.`;

const apiFiles = readdirSync(sourcePath("sdk/api")).map((name) => `api/${name}`);
const MODULES = {
  "@tabext/sdk": ["api/tabext.ts", ...apiFiles.filter((file) => file !== "api/tabext.ts")],
  "@tabext/sdk/view": ["view/index.ts"],
  "@tabext/sdk/testing": ["testing/runner.ts", "testing/drive.ts", "testing/expect.ts"],
};
const INTERNAL = ["request", "runner"];

const nameOf = (node) => (node.declarationList?.declarations[0] ?? node).name?.text;
const isExported = (node) => node.modifiers?.some((each) => each.getText() === "export");

function exportsOf(file) {
  const text = readFileSync(sourcePath("sdk", file), "utf8");
  const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  return statements.filter((node) => isExported(node) && !INTERNAL.includes(nameOf(node)));
}

function docOf(node) {
  return (node.jsDoc?.at(-1).getText() ?? "")
    .replace(/^\/\*\*|\*\/$|^\s*\*(?!\/)/gm, "")
    .replace(/\{@link ([^}]+)\}/g, "`$1`")
    .replace(/\s+/g, " ")
    .trim();
}

function signatureOf(node) {
  const end = node.body?.getStart() ?? node.getEnd();
  return node
    .getText()
    .slice(0, end - node.getStart())
    .replace(/^export /, "")
    .trim();
}

function rowOf(member) {
  const signature = signatureOf(member)
    .replace(/\s+/g, " ")
    .replace(/ \| undefined(?=;)/g, (whole) => (member.questionToken ? "" : whole))
    .replace(/\( /g, "(")
    .replace(/, \)/g, ")")
    .replace(/;$/, "");
  const cells = [`\`${signature}\``, docOf(member)].map((cell) => cell.replaceAll("|", "\\|"));
  return `| ${cells.join(" | ")} |`;
}

function sectionOf(node) {
  const bases = node.heritageClauses?.map((clause) => ` It \`${clause.getText()}\`.`) ?? [];
  const body = node.members
    ? ["<!-- prettier-ignore -->", "| Member | Meaning |", "|---|---|", ...node.members.map(rowOf)]
    : ["```ts", signatureOf(node), "```"];
  return `### ${nameOf(node)}\n\n${docOf(node)}${bases.join("")}\n\n${body.join("\n")}`;
}

test("every export of the SDK has a doc comment", () => {
  const all = Object.values(MODULES).flat().flatMap(exportsOf);
  expect(all.map(nameOf)).toContain("defineExtension");
  expect(all.filter((node) => docOf(node) === "").map(nameOf)).toEqual([]);
});

test("the reference is what the doc comments say", async () => {
  const chapters = Object.entries(MODULES).flatMap(([name, files]) => [
    `## ${name}`,
    ...files.flatMap(exportsOf).map(sectionOf),
  ]);
  const page = await format([INTRODUCTION, ...chapters].join("\n\n"), {
    parser: "markdown",
    printWidth: 100,
  });
  await expect(page).toMatchFileSnapshot(sourcePath("docs/sdk-reference.md"));
});
