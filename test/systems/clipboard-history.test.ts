import { describe, expect, test } from "vitest";
import { until } from "../support/x11.ts";
import { lacksApps, useDesk } from "./desk.ts";

describe.skipIf(lacksApps)("with CopyQ", () => {
  const desk = useDesk(async (screen) => {
    screen.launch("copyq");
    await until(() => screen.run("copyq", ["size"]).catch(() => ""), "CopyQ");
    return (await screen.openChromium()).field("#textarea");
  });
  const history = async () => {
    const script = "for (let row = 0; row < size(); row++) print(str(read(row)) + '|')";
    return desk.screen.run("copyq", ["eval", "--", script]);
  };

  /** CopyQ may not be watching yet. */
  const copy = (text) =>
    until(async () => {
      await desk.screen.copy(text);
      return until(async () => (await history()).startsWith(text), text, 3000).catch(() => false);
    }, "CopyQ to keep a copy");

  test("the history has the user's copies, and no snippet", async () => {
    await copy("mine");
    await desk.gives("qem qsig.", "dana@example Best regards\nDana.");
    expect(await desk.screen.clipboard()).toBe("mine");
    await copy("later");
    expect(await history()).toBe("later|mine|");
  });
});
