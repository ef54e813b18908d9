import { type CommandCall, defineExtension, type Tabext, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { findOtherTools, knownPlaces } from "./find.ts";
import { Reader } from "./reader.ts";
import { describeReport } from "./report.ts";
import { save } from "./save.ts";

const Input = v.object({ paths: v.array(v.string()) });

/** Another extension may name only what `find` offers, or it could read any file through this one. */
async function pathsToImport({ files }: Tabext, call: CommandCall): Promise<readonly string[]> {
  if (call.paths.length > 0) return call.paths;
  if (!v.is(Input, call.input)) {
    const chosen = await files.choose({ title: "Import snippets", type: "file", access: "read" });
    return chosen === undefined ? [] : [chosen];
  }
  const known = (await knownPlaces(files)).map(({ path }) => path);
  const unknown = call.input.paths.find((path) => !known.includes(path));
  if (unknown) throw new TabextError("denied", `${unknown} is no place that “find” offers.`);
  return call.input.paths;
}

export default defineExtension((tabext) => {
  tabext.commands.register("import", async (call) => {
    const paths = await pathsToImport(tabext, call);
    if (paths.length === 0) return { value: null };
    const reader = new Reader(tabext.files, tabext.extension.platform);
    await reader.read(paths);
    const report = await save(tabext, reader.findings);
    return { message: describeReport(report), value: report, failed: reader.failures.length > 0 };
  });

  tabext.commands.register("find", async () => ({ value: await findOtherTools(tabext) }));
});
