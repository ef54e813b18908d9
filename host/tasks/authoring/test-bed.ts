import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { Host } from "../../app/host.ts";
import { instant } from "../../cli/flags.ts";
import { withHost } from "../../cli/host.ts";
import { terminalSurface } from "../../cli/terminal.ts";
import { findCommand, runCommand } from "../../contributions/commands.ts";
import type { Extension } from "../../extensions/extension.ts";
import { JsonValue } from "../../extensions/from-extension.ts";
import type { Surface } from "../../extensions/frontend.ts";
import { tabextHome } from "../../os/paths.ts";
import type { Package } from "../../packages/package.ts";
import { fromExtension } from "../../services/table.ts";
import { withScratchFolder } from "../../storage/temporary-files.ts";
import { runAction } from "../acting/run-action.ts";
import { complete, expand } from "../expand.ts";
import { runningPorts } from "../running-host.ts";
import { Stub, StubbedServices } from "./fetch-stubs.ts";

const MOST_COMPLETIONS = 1000;

const Expand = v.object({
  text: v.string(),
  template: v.boolean(),
  clipboard: v.optional(v.string()),
  now: v.optional(v.string()),
  fill: v.optional(v.record(v.string(), v.string()), {}),
});
const Complete = v.object({ query: v.string() });
const RunAction = v.object({ text: v.string(), action: v.optional(v.string()) });
const RunCommand = v.object({ id: v.string(), input: v.optional(JsonValue) });
const SetOption = v.object({ id: v.string(), value: v.union([v.string(), v.boolean()]) });

/** A user who agrees to everything, and whose clipboard is not the real one. */
function testSurface(clipboard = "", fill: Record<string, string> = {}): Surface {
  let content = { text: clipboard };
  return {
    ...terminalSurface({ yes: true, fill: new Map(Object.entries(fill)) }),
    readClipboard: async () => content,
    writeClipboard: async (written) => void (content = written),
  };
}

/** Serves one test's calls to `@tabext/sdk/testing`, with the code behind the real commands. */
export class TestBed {
  readonly #host: Host;
  readonly #extension: Extension;
  readonly #log: (text: string) => void;
  readonly #services: StubbedServices;

  constructor(host: Host, extension: Extension, log: (text: string) => void) {
    this.#host = host;
    this.#extension = extension;
    this.#log = log;
    this.#services = new StubbedServices(host.services);
    host.platform.services = this.#services;
  }

  async serve(name: string, input: unknown): Promise<unknown> {
    const read = <Value>(schema: v.GenericSchema<unknown, Value>): Value =>
      fromExtension(schema, input, `Wrong call of ${name}`);
    switch (name) {
      case "expand":
        return this.#expand(read(Expand));
      case "complete":
        return this.#complete(read(Complete).query);
      case "runAction":
        return runAction(this.#host, this.#extension, read(RunAction));
      case "runCommand":
        return this.#runCommand(read(RunCommand));
      case "setOption":
        return this.#setOption(read(SetOption));
      case "stubFetch":
        return void this.#services.stubs.push(read(Stub));
      default:
        throw new TabextError("not-found", `The testing kit has no ${name}.`);
    }
  }

  async #expand({
    text,
    template,
    now,
    clipboard,
    fill,
  }: v.InferOutput<typeof Expand>): Promise<string> {
    this.#host.platform.surface = testSurface(clipboard, fill);
    const flags = { template, now: now === undefined ? undefined : instant(now) };
    const result = await expand(this.#host, text, flags);
    result.warnings.forEach(this.#log);
    return result.text;
  }

  async #complete(query: string): Promise<unknown> {
    const result = await complete(this.#host, query, { limit: MOST_COMPLETIONS });
    result.warnings.forEach(this.#log);
    return result.completions;
  }

  #runCommand({ id, input }: v.InferOutput<typeof RunCommand>): Promise<unknown> {
    const command = findCommand(this.#host.registry, this.#extension.identifier, id);
    return runCommand(command, { from: "cli", input });
  }

  async #setOption({ id, value }: v.InferOutput<typeof SetOption>): Promise<void> {
    (await this.#extension.allOptions()).override(id, value);
    await this.#extension.tell("options.changed", undefined);
  }
}

/** Runs one test's work against the package in a new host, with a TABEXT_HOME of its own. */
export async function withTestBed(
  loaded: Package,
  log: (text: string) => void,
  work: (bed: TestBed) => Promise<void>,
): Promise<void> {
  const options = {
    cwd: loaded.folder,
    warm: true,
    quiet: true,
    surface: testSurface(),
    log: (_extension: unknown, _level: string, text: string) => log(text),
    ownPorts: () => runningPorts(tabextHome()),
  };
  await withScratchFolder((home) =>
    withHost({ ...options, home }, async (host) => {
      host.problems.appeared.on((problems) => problems.forEach(({ message }) => log(message)));
      const dataFolder = host.store.dataFolder(loaded.manifest.identifier);
      const bed = new TestBed(host, await host.registry.adopt(loaded, dataFolder), log);
      await work(bed).finally(() => host.secrets.eraseAll(dataFolder));
    }),
  );
}
