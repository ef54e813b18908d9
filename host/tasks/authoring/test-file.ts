import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { withDeadline } from "../../base/time-limits.ts";
import { os } from "../../os/current.ts";
import { compileScript } from "../../packages/compile/script.ts";
import type { CompiledScript, Package } from "../../packages/package.ts";
import type { Sandbox } from "../../sandbox/sandbox.ts";
import { type TestBed, withTestBed } from "./test-bed.ts";

const TEST_SECONDS = 30;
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

async function compileTests(loaded: Package, file: string): Promise<CompiledScript> {
  const entry = `import ${JSON.stringify(`./${file}`)}; export { runner as default } from "${KIT}";`;
  const files = new Map(await loaded.readFiles());
  files.set(ENTRY, { content: Buffer.from(entry), executable: false });
  return compileScript(files, ENTRY, { external: [KIT] });
}

export function stackOf(error: unknown): string {
  return (error instanceof Error && error.stack) || String(error);
}

/** Runs the tests of one file, each in a new isolate against a new host. */
export async function* runTestFile(
  loaded: Package,
  file: string,
  sandbox: Sandbox,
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
    const failure = await withTestBed(loaded, log, async (bed) => {
      await callRunner({ id: "run", input: index }, log, bed);
    }).then(() => undefined, stackOf);
    yield { title, failure, logs };
  }
}
