/** Those of the Keychain, or of Windows's store. Only Node 22.15 and later can read them. */
export async function storedCertificates(): Promise<string[]> {
  const { default: tls } = await import("node:tls");
  const { getCACertificates } = tls as { getCACertificates?: (store: "system") => string[] };
  return getCACertificates?.("system") ?? [];
}
