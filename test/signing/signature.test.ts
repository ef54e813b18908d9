import fc from "fast-check";
import { createPrivateKey, generateKeyPairSync, sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import {
  fingerprintOf,
  generateKeys,
  parsePrivateKey,
  parsePublicKey,
} from "../../signing/keys.ts";
import { SIGNATURE_FILE, signFiles, verifyFiles } from "../../signing/signature.ts";
import { isReservedIdentifier, signatureState } from "../../signing/trust.ts";
import { filesOf } from "../support/packages.ts";

const pair = generateKeys();
const key = parsePrivateKey(pair.privateKey);
const publisher = fingerprintOf(parsePublicKey(pair.publicKey));
const signed = signFiles(filesOf({ "Config.yaml": "name: A", "lib/run.sh": "echo hi" }), key);
const file = (text, executable = false) => ({ content: Buffer.from(text), executable });

function verifyAfter(change) {
  const files = new Map(signed);
  change(files);
  return verifyFiles(files);
}

function editRecord(files, change) {
  const record = JSON.parse(files.get(SIGNATURE_FILE).content.toString());
  change(record);
  files.set(SIGNATURE_FILE, file(JSON.stringify(record)));
}

describe("a signature", () => {
  it("names the key that made it", () => {
    expect(verifyFiles(signed)).toEqual({ state: "valid", publisher });
  });

  it.each([
    ["Config.yaml was changed", (files) => files.set("Config.yaml", file("name: B"))],
    [".extra was added", (files) => files.set(".extra", file(""))],
    ["lib/_Signature.json was added", (files) => files.set("lib/_Signature.json", file(""))],
    ["lib/run.sh was removed", (files) => files.delete("lib/run.sh")],
    ["run bit of lib/run.sh", (files) => files.set("lib/run.sh", file("echo hi", true))],
    ["is not JSON", (files) => files.set(SIGNATURE_FILE, file("{"))],
    ["is damaged", (files) => editRecord(files, (record) => (record.note = "unsigned text"))],
    ["newer Tabext", (files) => editRecord(files, (record) => (record.version = 2))],
    ["its own key", (files) => editRecord(files, (record) => record.files.pop())],
    ["its own key", (files) => editRecord(files, (record) => (record.publicKey = "1".repeat(64)))],
  ])("is invalid with the reason: %s", (reason, change) => {
    expect(verifyAfter(change)).toEqual({
      state: "invalid",
      reason: expect.stringContaining(reason),
    });
  });

  it("does not depend on the order of the files, or on an earlier signature", () => {
    const reversed = new Map([...signed].reverse());
    expect(signFiles(reversed, key).get(SIGNATURE_FILE)).toEqual(signed.get(SIGNATURE_FILE));
  });

  it("fits no other set of files", () => {
    const texts = fc.dictionary(
      fc.string({ minLength: 1, maxLength: 3 }),
      fc.string({ maxLength: 2 }),
      { maxKeys: 3 },
    );
    const property = fc.property(texts, texts, (first, second) => {
      const signature = signFiles(filesOf(first), key).get(SIGNATURE_FILE);
      const stateWith = (each) => verifyFiles(filesOf(each).set(SIGNATURE_FILE, signature)).state;
      const spelt = (each) => JSON.stringify(Object.entries(each).sort());
      expect(stateWith(first)).toBe("valid");
      expect(stateWith(second)).toBe(spelt(first) === spelt(second) ? "valid" : "invalid");
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("is trusted only when its key is official or listed", () => {
    const stateUnder = (trust) => signatureState(verifyFiles(signed), trust);
    expect(stateUnder({ official: undefined, publishers: [] })).toBe("untrusted");
    expect(stateUnder({ official: publisher, publishers: [] })).toBe("trusted");
    expect(stateUnder({ official: undefined, publishers: [publisher] })).toBe("trusted");
  });
});

describe("keys", () => {
  it("are refused with the cause when they are the wrong half or type", () => {
    const other = generateKeyPairSync("x25519").publicKey.export({ type: "spki", format: "pem" });
    expect(() => parsePublicKey(pair.privateKey)).toThrow("This is a private key");
    expect(() => parsePrivateKey(pair.publicKey)).toThrow("This is a public key");
    expect(() => parsePublicKey(other)).toThrow("x25519");
    expect(() => parsePublicKey("hello")).toThrow("PEM");
  });
});

it("reserves org.tabext in any letter case, and no longer name", () => {
  const names = ["org.tabext.ai", "ORG.Tabext.x", "org.tabext", "org.tabextra.x"];
  expect(names.map(isReservedIdentifier)).toEqual([true, true, true, false]);
});

it("makes the test vector of the manual, which OpenSSL computed", () => {
  const manual = readFileSync(sourcePath("docs/signing.md"), "utf8");
  const [, message, fingerprint, record] =
    /```text\n([^`]+)```[^`]+`(SHA256:[^`]+)`[^]+```json\n([^`]+)```/.exec(manual);
  const seed = Buffer.concat([
    Buffer.from("302e020100300506032b657004220420", "hex"),
    Buffer.alloc(32),
  ]);
  const zeroKey = createPrivateKey({ key: seed, format: "der", type: "pkcs8" });
  const files = signFiles(filesOf({ "Config.yaml": "name: A\n" }), zeroKey);
  expect(JSON.parse(files.get(SIGNATURE_FILE).content.toString())).toEqual(JSON.parse(record));
  expect(sign(null, Buffer.from(message), zeroKey).toString("hex")).toBe(
    JSON.parse(record).signature,
  );
  expect(fingerprintOf(zeroKey)).toBe(fingerprint);
});
