import { describe, expect, it } from "vitest";
import { savedFile, zipOf } from "../support/packages.ts";
import { testUser } from "../support/user.ts";

/** A refusal that first built what it refuses would pass this, and end the process. */
const SMALL_HEAP = { NODE_OPTIONS: "--max-old-space-size=160" };
const CONFIG = { "Config.yaml": "name: A" };

const repeated = (count, entryAt) => Array.from({ length: count }, (_, at) => entryAt(at));
const snippet = (body) => `#tabext\nname: A\n${body}`;

function aliasBomb() {
  const level = (at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(10)}]`;
  return snippet(["a0: &a0 [x]", ...repeated(12, level)].join("\n"));
}

function linkBomb() {
  const links = repeated(40, (at) => [`link${at}`, ["big", 0o120777]]);
  return zipOf({ ...CONFIG, big: Buffer.alloc(8e6), ...Object.fromEntries(links) });
}

describe("with little memory, check refuses a package", () => {
  it.each([
    ["that inflates too far", () => zipOf({ ...CONFIG, big: Buffer.alloc(70e6) }), "64 MB"],
    ["whose links multiply a file", linkBomb, "64 MB"],
    [
      "with too many files",
      () => zipOf(Object.fromEntries(repeated(6000, (at) => [at, ""]))),
      "5000",
    ],
    ["with a long path", () => zipOf({ ...CONFIG, ["a/".repeat(300) + "b"]: "" }), "512 bytes"],
    ["whose aliases multiply", aliasBomb, "aliases"],
    ["with a huge config", () => snippet(`#${"x".repeat(9e6)}`), "8 MB"],
    ["with a long list", () => snippet(`keywords: [${"a,".repeat(3e6)}]`), "limit"],
    ["with deep nesting", () => snippet(`keywords: ${"[".repeat(1e6)}`), "nesting"],
    ["with too many permissions", () => snippet(`permissions: [${"keys,".repeat(201)}]`), "200"],
  ])("%s", async (_what, content, cause) => {
    const path = savedFile("A.tabext", content());
    const { code, stdout } = await testUser().run(["check", path, "--json"], { env: SMALL_HEAP });
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { ok: false, problems: [expect.stringContaining(cause)] },
    ]);
  });
});
