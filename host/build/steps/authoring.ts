import { createHash } from "node:crypto";
import { cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { readTextIfThere, unlessMissing } from "../../os/file-errors.ts";
import { buildPath, sourcePath } from "../../os/paths.ts";
import { copyOutput, replaceFolder } from "../output.ts";

const PUBLIC_FOLDERS = ["api", "testing", "view"];
const DIGEST_FILE = buildPath("cache", "typings-digest");

async function readPublicSources(): Promise<Map<string, string>> {
  const paths = ["index.ts"];
  for (const folder of PUBLIC_FOLDERS) {
    const names = await readdir(sourcePath("sdk", folder));
    paths.push(...names.filter((name) => name.endsWith(".ts")).map((name) => join(folder, name)));
  }
  const read = async (path: string): Promise<[string, string]> => [
    path,
    await readFile(sourcePath("sdk", path), "utf8"),
  ];
  return new Map(await Promise.all(paths.map(read)));
}

/** File by file and with no type check, and only after a change, since TypeScript is slow. */
async function writeTypings(folder: string): Promise<void> {
  const sources = await readPublicSources();
  const digest = createHash("sha256")
    .update(JSON.stringify([...sources]))
    .digest("hex");
  const isWritten = await unlessMissing(readFile(join(folder, "index.d.ts")));
  if (isWritten && (await readTextIfThere(DIGEST_FILE)) === digest) return;

  const { default: typescript } = await import("typescript");
  await rm(folder, { recursive: true, force: true });
  for (const [fileName, source] of sources) {
    const { outputText, diagnostics = [] } = typescript.transpileDeclaration(source, { fileName });
    const fault = diagnostics[0]?.messageText;
    if (fault) {
      throw new Error(`sdk/${fileName}: ${typescript.flattenDiagnosticMessageText(fault, " ")}`);
    }
    const target = join(folder, fileName.replace(/\.ts$/, ".d.ts"));
    await mkdir(dirname(target), { recursive: true });
    await writeFile(target, outputText.replace(/(from "\.[^"]*)\.ts"/g, '$1.js"'));
  }
  await writeFile(DIGEST_FILE, digest);
}

/** What `tabext new` copies: the templates, and the SDK's typings and schema. */
export default async function buildAuthoring(): Promise<void> {
  await replaceFolder(buildPath("authoring", "templates"), (fresh) =>
    cp(sourcePath("sdk", "templates"), fresh, { recursive: true }),
  );

  const sdk = buildPath("authoring", "sdk");
  await writeTypings(sdk);
  await copyOutput(
    sourcePath("sdk", "schema", "config.schema.json"),
    join(sdk, "config.schema.json"),
  );
}
