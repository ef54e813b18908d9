import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readAuthorities } from "../../host/net/certificates.ts";
import { writeFiles } from "../support/home.ts";
import { fetcherWith, testAuthority } from "../support/network.ts";
import { scratchFolder } from "../support/packages.ts";
import { failing, testServer } from "../support/resources.ts";

const DAMAGED = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";

const asPowerShellSaves = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test("an unknown authority gets a remedy, which works with no restart", async () => {
  const authority = testAuthority();
  const server = await testServer(undefined, authority.issue("IP:127.0.0.1"));
  const file = join(scratchFolder(), "extra.pem");
  const fetch = await fetcherWith([server.permission], { env: { NODE_EXTRA_CA_CERTS: file } });
  await expect(fetch(server.url)).rejects.toMatchObject(
    failing("unavailable", "name its file in NODE_EXTRA_CA_CERTS"),
  );
  expect(server.requests).toEqual([]);
  copyFileSync(authority.file, file);
  expect(await fetch(server.url)).toMatchObject({ text: "ok" });
});

test("SSL_CERT_DIR and SSL_CERT_FILE are trusted, past a damaged certificate", async () => {
  const authority = testAuthority();
  const server = await testServer(undefined, authority.issue("IP:127.0.0.1"));
  const pem = readFileSync(authority.file, "utf8").replaceAll("\n", "\r\n");
  const folder = writeFiles(scratchFolder(), {
    "all.txt": asPowerShellSaves(DAMAGED + pem),
    "ca.pem": pem,
  });
  execFileSync("openssl", ["rehash", folder]);
  for (const env of [{ SSL_CERT_DIR: folder }, { SSL_CERT_FILE: join(folder, "all.txt") }]) {
    const fetch = await fetcherWith([server.permission], { env });
    expect(await fetch(server.url)).toMatchObject({ text: "ok" });
  }
});

test("an expired certificate points at the clock", async () => {
  const authority = testAuthority();
  const server = await testServer(undefined, authority.issue("IP:127.0.0.1", 0));
  const fetch = await fetcherWith([server.permission], { env: { SSL_CERT_FILE: authority.file } });
  const outcome = () => fetch(server.url).catch(({ message }) => message);
  await expect.poll(outcome).toContain("has expired. Check this computer's clock.");
});

test("a variable that names no certificates is told", async () => {
  const folder = writeFiles(scratchFolder(), { "ca.der": "0" });
  const env = { SSL_CERT_FILE: join(folder, "none"), NODE_EXTRA_CA_CERTS: join(folder, "ca.der") };
  expect((await readAuthorities(env)).faults).toEqual([
    expect.stringMatching(/^SSL_CERT_FILE .* cannot be read \(ENOENT\)/),
    expect.stringMatching(/^NODE_EXTRA_CA_CERTS .* no certificate in PEM format/),
  ]);
});
