import { codeOf, messageOf, TabextError } from "@tabext/sdk";
import { os } from "../os/current.ts";
import { type Proxy, PROXY_SETTING } from "./proxy.ts";

const UNKNOWN_ISSUER = /^(UNABLE_TO_GET_ISSUER_CERT|UNABLE_TO_VERIFY_LEAF|.*SELF_SIGNED_CERT)/;

const PLAIN_TUNNEL =
  "Plain HTTP to a host that no permission names needs a tunnel, which many proxies allow only for HTTPS.";

function certificateFault(error: unknown): string | undefined {
  if (UNKNOWN_ISSUER.test(codeOf(error) ?? "")) {
    return (
      "comes from an authority that this computer does not trust. If that is your company's or " +
      `your own, get the authority's certificate and ${os.certificates.howToTrust}, or name its file in NODE_EXTRA_CA_CERTS.`
    );
  }
  const clock = "Check this computer's clock. If that is right, tell whoever runs the server.";
  switch (codeOf(error)) {
    case "CERT_HAS_EXPIRED":
      return `has expired. ${clock}`;
    case "CERT_NOT_YET_VALID":
      return `is not valid yet. ${clock}`;
    case "ERR_TLS_CERT_ALTNAME_INVALID":
      return "is made out to another name. Check the address, and whether this network wants you to sign in first.";
    default:
      return undefined;
  }
}

export function describeProxy({ url, source }: Proxy): string {
  return `the proxy ${url.host} (from ${source})`;
}

/** `peer` is a host, or a described proxy. An address's path is never told: it may hold a key. */
export function connectionFailure(error: unknown, peer: string): TabextError {
  if (error instanceof TabextError) return error;
  const code = codeOf(error);
  if (code === "UND_ERR_INVALID_ARG" || code === "UND_ERR_NOT_SUPPORTED") {
    return new TabextError("invalid", `The request cannot be sent: ${messageOf(error)}.`);
  }
  const fault = certificateFault(error);
  // undici's own codes say less than its messages.
  const cause = code === undefined || code.startsWith("UND_") ? messageOf(error) : code;
  const message = fault
    ? `The certificate of ${peer} ${fault}`
    : `The connection to ${peer} failed (${cause}).`;
  return new TabextError("unavailable", message);
}

export function proxyRefusal(proxy: Proxy, status: number, url: URL): TabextError {
  // Tinyproxy answers a wrong password with 401.
  if (status !== 407 && status !== 401) {
    const refusal = `There is no way to ${url.host} through ${describeProxy(proxy)}: it answered ${status}.`;
    const message = url.protocol === "http:" ? `${refusal} ${PLAIN_TUNNEL}` : refusal;
    return new TabextError(status >= 500 ? "unavailable" : "failed", message);
  }
  const fault = proxy.credentials?.password
    ? "The user name or password is wrong for"
    : "A user name and password are needed for";
  const remedy =
    proxy.source === PROXY_SETTING
      ? 'Write the address as http://USER@HOST:PORT, and give the password in Settings or to "tabext proxy-password".'
      : "Write the address as http://USER:PASSWORD@HOST:PORT.";
  // Not `unavailable`, which callers retry: that could lock the account.
  return new TabextError("failed", `${fault} ${describeProxy(proxy)}. ${remedy}`);
}
