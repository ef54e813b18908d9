import type { Verification } from "./signature.ts";

export type SignatureState = "trusted" | "untrusted" | "unsigned" | "invalid";

/** Whose signatures count as trusted, by fingerprint. */
export interface Trust {
  /** The key that signed this build's own extensions. */
  official: string | undefined;
  publishers: readonly string[];
}

const RESERVED_IDENTIFIER = /^org\.tabext(\.|$)/i;

/** The state of a package that is not invalid, from the key that signed it, if any. */
export function trustIn(
  publisher: string | undefined,
  trust: Trust,
): Exclude<SignatureState, "invalid"> {
  if (publisher === undefined) return "unsigned";
  const isTrusted = publisher === trust.official || trust.publishers.includes(publisher);
  return isTrusted ? "trusted" : "untrusted";
}

export function signatureState(verification: Verification, trust: Trust): SignatureState {
  return verification.state === "invalid" ? "invalid" : trustIn(publisherOf(verification), trust);
}

export function publisherOf(verification: Verification): string | undefined {
  return verification.state === "valid" ? verification.publisher : undefined;
}

export function isOfficiallySigned(verification: Verification, trust: Trust): boolean {
  return verification.state === "valid" && verification.publisher === trust.official;
}

/** Only the official key may sign a package with such an identifier. */
export function isReservedIdentifier(identifier: string): boolean {
  return RESERVED_IDENTIFIER.test(identifier);
}
