import { describe } from "vitest";
import { APPS } from "./apps/index.ts";
import { openWriter } from "./apps/office.ts";
import { lacksApps, useDesk } from "./desk.ts";
import { everydayTrials } from "./trials.ts";

const UNREADABLE = {
  "Writer with no accessibility": (screen) => openWriter(screen, { toolkit: "gen" }),
};

describe.skipIf(lacksApps).each(Object.entries({ ...APPS, ...UNREADABLE }))("%s", (name, open) => {
  const { gives } = useDesk(open);
  const isBlind = name.includes("terminal") || name in UNREADABLE;

  everydayTrials(gives, { isBlind });
});
