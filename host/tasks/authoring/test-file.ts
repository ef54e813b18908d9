import { messageOf, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { withDeadline } from "../../base/time-limits.ts";
import { os } from "../../os/current.ts";
import { compileScript } from "../../packages/compile/script.ts";
import { PackageError } from "../../packages/package-error.ts";
import type { CompiledScript, Package } from "../../packages/package.ts";
import { Sandbox } from "../../sandbox/sandbox.ts";
import type { TestBed } from "./test-bed.ts";

const TEST_SECONDS = 30;
const TEST_FILE = /\.test\.[cm]?[jt]s$/;
const KIT = "@tabext/sdk/testing";
const ENTRY = "tabext-test-entry.js";

const Titles = v.object({ value: v.array(v.string()) });
const KitCall = v.object({ id: v.string(), input: v.unknown() });

export interface TestResult {
  title: string;
  /** The error's stack. */
  failure: string | undefined;
  /** What the test and the extension logged. */
  logs: string[];
}

export type WithTestBed = (
  log: (text: string) => void,
  work: (bed: TestBed) => Promise<void>,
) => Promise<void>;

async function compileTests(loaded: Package, file: string): Promise<CompiledScript> {
  const entry = `import ${JSON.stringify(`./${file}`)}; export { runner as default } from "${KIT}";`;
  const files = new Map(await loaded.readFiles());
  files.set(ENTRY, { content: Buffer.from(entry), executable: false });
  return compileScript(files, ENTRY, { external: [KIT] });
}

function stackOf(error: unknown): string {
  return (error instanceof Error && error.stack) || String(error);
}

/** Runs the tests of one file, each in a new isolate against a new host. */
async function* runTestFile(
  loaded: Package,
  file: string,
  sandbox: Sandbox,
  withTestBed: WithTestBed,
): AsyncGenerator<TestResult> {
  const script = await compileTests(loaded, file);

  async function callRunner(
    command: { id: string; input?: number },
    log: (text: string) => void,
    bed?: TestBed,
  ): Promise<unknown> {
    const isolate = await sandbox.start({
      info: {
        identifier: "tabext.test",
        name: file,
        version: "",
        platform: os.name,
        resident: false,
      },
      script,
      async onCall(_method, params) {
        if (bed && v.is(KitCall, params)) return bed.serve(params.id, params.input);
        throw new TabextError("invalid", "Call the testing kit inside a test.");
      },
      onLog: (_level, text) => log(text),
      onStop: () => undefined,
    });
    return withDeadline({ seconds: TEST_SECONDS, who: "The test" }, () =>
      isolate.call("commands.run", command),
    ).finally(() => isolate.stop());
  }

  const { value: titles } = v.parse(Titles, await callRunner({ id: "list" }, () => undefined));
  if (titles.length === 0) throw new TabextError("invalid", `${file} has no test.`);

  for (const [index, title] of titles.entries()) {
    const logs: string[] = [];
    const log = (text: string): void => void logs.push(text);
    const failure = await withTestBed(log, async (bed) => {
      await callRunner({ id: "run", input: index }, log, bed);
    }).then(() => undefined, stackOf);
    yield { title, failure, logs };
  }
}

/** Runs a package's tests, and gives each file's name before its results. */
export async function* runTests(
  loaded: Package,
  withTestBed: WithTestBed,
): AsyncGenerator<string | TestResult> {
  const files = [...(await loaded.readFiles()).keys()].filter((path) => TEST_FILE.test(path));
  const sandbox = new Sandbox();
  for (const file of files.sort()) {
    yield file;
    try {
      yield* runTestFile(loaded, file, sandbox, withTestBed);
    } catch (error) {
      const failure = error instanceof PackageError ? messageOf(error) : stackOf(error);
      yield { title: "the file loads", failure, logs: [] };
    }
  }
  await sandbox.close();
}
