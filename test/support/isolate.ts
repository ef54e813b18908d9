import { transformSync } from "esbuild";
import { onTestFinished } from "vitest";
import { Sandbox } from "../../host/sandbox/sandbox.ts";

export function testSandbox(limits = {}) {
  const sandbox = new Sandbox(limits);
  onTestFinished(() => sandbox.close());
  return sandbox;
}

function compile(source) {
  const options = { loader: "ts", format: "cjs", sourcefile: "main.ts", sourcemap: true } as const;
  const { code, map } = transformSync(source, options);
  return { code, sourceMap: map };
}

/** Runs each text that it is sent as the body of an async function. */
const EVALUATOR = `
  import { defineExtension } from "@tabext/sdk";
  const AsyncFunction = (async () => {}).constructor;
  export default defineExtension((tabext) => {
    tabext.commands.register("run", ({ input, signal }) =>
      AsyncFunction("tabext", "require", "signal", "input", input.body)(tabext, require, signal, input.value));
  });`;

/** Starts a real isolate. `run(body, input)` runs code in it, and gives what that returns. */
export async function startIsolate(
  sandbox,
  { source = EVALUATOR, name = "Sample", onCall, onStop } = {},
) {
  const logs = [];
  const stops = [];
  const isolate = await sandbox.start({
    info: {
      identifier: "com.example.sample",
      name,
      version: "1",
      platform: "linux",
      resident: true,
    },
    script: compile(source),
    onCall: onCall ?? (async () => undefined),
    onLog: (level, text) => logs.push({ level, text }),
    onStop: (reason) => (stops.push(reason), onStop?.()),
  });
  const params = (body, value) => ({ id: "run", paths: [], input: { body, value } });
  const run = (body, value?, signal?) => isolate.call("commands.run", params(body, value), signal);
  const runPatiently = (body) => isolate.callPatiently("commands.run", params(body, undefined));
  return { isolate, logs, stops, run, runPatiently };
}
