import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { LIBRARY_TITLE } from "../../desktop/own-windows.ts";
import { buildPath } from "../../os/paths.ts";

export interface Document {
  html: string;
  /** Its Content-Security-Policy. */
  policy: string;
}

interface Assets {
  script: string;
  style: string;
}

const COMMON_POLICY = [
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  "img-src data: blob:",
  "font-src data:",
  "base-uri 'none'",
  "form-action 'none'",
];

async function readAssets(page: string): Promise<Assets> {
  const read = (type: string): Promise<string> =>
    readFile(buildPath("ui", `${page}.${type}`), "utf8");
  return { script: await read("js"), style: await read("css") };
}

/** A page is one document, in which no script but its own can run. */
function compose(title: string, assets: Assets, policy: readonly string[]): Document {
  // The HTML parser makes these same changes, and the hash must be of what it ends up with.
  const script = assets.script
    .replaceAll(/\r\n?/g, "\n")
    .replaceAll("\0", "\uFFFD")
    .replaceAll(/<(?=\/script|!--)/gi, "\\x3C");
  const style = assets.style.replaceAll(/<(?=\/style)/gi, "\\3C ");
  const hash = createHash("sha256").update(script).digest("base64");
  const html = [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${title}</title><link rel="icon" href="data:,"><style>${style}</style></head>`,
    `<body><script>${script}</script></body></html>`,
  ].join("");
  return { html, policy: [...COMMON_POLICY, `script-src 'sha256-${hash}'`, ...policy].join("; ") };
}

export async function pageDocument(page: "window" | "overlay", host: string): Promise<Document> {
  return compose(LIBRARY_TITLE, await readAssets(page), [
    `connect-src ws://${host}`,
    // This also keeps a view from carrying data away by navigating its own frame.
    `frame-src http://${host}/view/`,
    "frame-ancestors 'none'",
  ]);
}

/** One script holds our part and the extension's, so that theirs can never run without ours. */
export async function viewDocument(view: Assets, host: string): Promise<Document> {
  const frame = await readAssets("frame");
  const assets = {
    script: `(() => {${frame.script}\n})();\n(() => {${view.script}\n})();`,
    style: `${frame.style}\n${view.style}`,
  };
  return compose("View", assets, [
    "sandbox allow-scripts allow-forms",
    `frame-ancestors http://${host}`,
  ]);
}
