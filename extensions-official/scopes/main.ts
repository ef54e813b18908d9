import { defineExtension } from "@tabext/sdk";
import { docListing } from "./documents.ts";
import { envListing } from "./env.ts";
import { fileListing } from "./files.ts";
import { gitListing } from "./git.ts";
import { serveListing } from "./listing.ts";
import { JUST } from "./scripts/justfile.ts";
import { MAKE } from "./scripts/makefile.ts";
import { npmListing } from "./scripts/npm.ts";
import { targetListing } from "./scripts/targets.ts";
import { TASK } from "./scripts/taskfile.ts";
import { skillListing } from "./skills.ts";
import { Trees } from "./tree.ts";

export default defineExtension((tabext) => {
  const trees = new Trees();
  const listings = [
    fileListing(trees),
    skillListing(trees),
    gitListing,
    docListing(trees),
    npmListing,
    ...[MAKE, JUST, TASK].map(targetListing),
    envListing,
  ];
  for (const listing of listings) serveListing(tabext, listing);
});
