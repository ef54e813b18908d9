import { join } from "node:path";
import { TABEXT, writeFiles } from "../../../support/home.ts";
import { until } from "../../../support/x11/waiting.ts";

/** Starts Tabext in Wine, with a home that has these files. Gives what it has printed so far. */
export async function startHost(wine, files, command = [wine.node, wine.pathOf(TABEXT)]) {
  const home = writeFiles(join(wine.driveC, "Tabext home"), files);
  const env = { TABEXT_HOME: wine.pathOf(home), TZ: "UTC" };
  const { stdout, stderr, ended } = wine.launch(command[0], [...command.slice(1), "start"], {
    env,
  });
  const log = () => stdout() + stderr();
  let hasEnded = false;
  void ended.then(() => (hasEnded = true));
  await until(() => hasEnded || /ready at/.test(stdout()), "Tabext to start");
  if (hasEnded) throw new Error(`The host ended early:\n${log()}`);
  const tabext = (...args) => wine.run(command[0], [...command.slice(1), ...args], { env });
  return { home, log, ended, tabext };
}
