import type { Problem } from "@tabext/sdk";
import { revisionOf } from "../../signing/files.ts";
import { verifyFiles } from "../../signing/signature.ts";
import {
  isOfficiallySigned,
  isReservedIdentifier,
  publisherOf,
  type Trust,
  trustIn,
} from "../../signing/trust.ts";
import { encodingProblemsIn } from "./encoding.ts";
import { refuseUnholdableNames } from "./files/paths.ts";
import { readManifest } from "./manifest/read-manifest.ts";
import { refuse, withLikelyCauses } from "./package-error.ts";
import type { Package } from "./package.ts";
import { inSource, type PackageSource, placeProblem } from "./source.ts";

/** A package that loads, and that is not unpacked yet. */
export interface Inspected extends Pick<
  Package,
  "manifest" | "revision" | "publisher" | "problems"
> {
  source: PackageSource;
  signature: "trusted" | "untrusted" | "unsigned";
  signedOfficially: boolean;
  /** Those of `problems` that are about how its files were saved. */
  fileProblems: readonly Problem[];
}

/** Verifies the signature and reads the config. Throws a `PackageError` unless both are sound. */
export function inspect(source: PackageSource, trust: Trust): Promise<Inspected> {
  return inSource(source, async () => {
    refuseUnholdableNames(source.files);
    const verification = verifyFiles(source.files);
    if (verification.state === "invalid") {
      refuse(`The signature is invalid: ${verification.reason}.`);
    }
    const ofFiles = [...encodingProblemsIn(source.files), ...(source.problems ?? [])];
    const { manifest, problems } = await withLikelyCauses(ofFiles, () =>
      readManifest(source.files, source),
    );
    const signedOfficially = isOfficiallySigned(verification, trust);
    if (isReservedIdentifier(manifest.identifier) && !signedOfficially) {
      const rule = "org.tabext. is reserved for packages signed by the official key";
      refuse(`The identifier ${manifest.identifier} cannot be used: ${rule}.`);
    }
    const place = (problem: Problem): Problem => placeProblem(source, problem);
    return {
      source,
      manifest,
      revision: revisionOf(source.files),
      signature: trustIn(publisherOf(verification), trust),
      publisher: publisherOf(verification),
      signedOfficially,
      problems: [...ofFiles, ...problems].map(place),
      fileProblems: ofFiles.map(place),
    };
  });
}
