import {
  codeOf,
  type Item,
  type QueryRequest,
  type RunResult,
  type SourceProvider,
  type Tabext,
  TabextError,
} from "@tabext/sdk";
import pLimit from "p-limit";
import { claimOf, type Definition } from "./definitions.ts";
import { parseOutput } from "./output.ts";

const TIME_LIMIT_SECONDS = { scan: 10, live: 3 };
const MAX_ERROR_LENGTH = 300;

const twoAtOnce = pLimit(2);

async function queryVariables(
  tabext: Tabext,
  { query, app }: QueryRequest,
): Promise<Record<string, string>> {
  const settings = await tabext.config.settings();
  const values = Object.entries({
    QUERY: query,
    APP_BUNDLE_ID: app?.id ?? "",
    APP_NAME: app?.name ?? "",
    CASE_SENSITIVE: settings["case_sensitive"] ? "1" : "0",
  });
  const underPrefix = (prefix: string): [string, string][] =>
    values.map(([name, value]) => [prefix + name, value]);
  return Object.fromEntries([...underPrefix("TABEXT_"), ...underPrefix("TABTYPE_")]);
}

async function runCommand(
  tabext: Tabext,
  definition: Definition,
  variables: Record<string, string>,
  signal: AbortSignal,
): Promise<RunResult> {
  const { command, shell, mode, fromProject } = definition;
  // It may have been superseded while it waited for its turn.
  signal.throwIfAborted();
  const root = (await tabext.projects.current())?.root;
  // Asked at the last moment, since the project may have changed while the command waited.
  const [isTrusted] = fromProject
    ? await tabext.projects.checkTrust([claimOf(definition)])
    : [true];
  if (!isTrusted) {
    const remedy = tabext.extension.resident
      ? "To allow it, click “Trust this folder…” in the popup."
      : `To allow it, run: tabext trust ${root}`;
    throw new TabextError("denied", `Its command waits until you trust this project. ${remedy}`);
  }
  const seconds = TIME_LIMIT_SECONDS[mode];
  const env = { ...variables, PROJECT_ROOT: root ?? "" };
  const options = { shell: shell ?? undefined, cwd: root, env, timeout: seconds * 1000, signal };
  return tabext.programs.runScript(command, options).catch((error: unknown) => {
    if (codeOf(error) !== "timeout") throw error;
    throw new TabextError("timeout", `The command timed out after ${seconds} s, and was ended.`);
  });
}

function resultItems({ exitCode, stdout, stderr }: RunResult): Item[] {
  // This is how `grep` says that nothing matched.
  const foundNothing = exitCode === 1 && stdout === "" && stderr === "";
  if (exitCode === 0 || foundNothing) return parseOutput(stdout);
  const cause = stderr.trim().slice(-MAX_ERROR_LENGTH);
  const message = `The command ended with exit code ${exitCode}${cause ? `: ${cause}` : "."}`;
  throw new TabextError("failed", message);
}

/** The code behind one provider's source. */
export function createProvider(tabext: Tabext, definition: Definition): SourceProvider {
  async function items(variables: Record<string, string>, signal: AbortSignal): Promise<Item[]> {
    return resultItems(await twoAtOnce(runCommand, tabext, definition, variables, signal));
  }

  if (definition.mode === "scan") {
    return { load: ({ signal }) => items({}, signal), expiresAfter: definition.ttl };
  }
  return { query: async (request) => items(await queryVariables(tabext, request), request.signal) };
}
