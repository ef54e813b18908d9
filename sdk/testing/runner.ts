// Tests run in an isolate of their own, as an extension whose commands `tabext test` calls.
import type { Awaitable, Json } from "../api/common.ts";
import type { Extension, Tabext } from "../api/tabext.ts";

const tests: { title: string; body: () => Awaitable<void> }[] = [];
let connected: Tabext | undefined;

/** Declares a test. Each one gets a new host, with empty storage and default options. */
export function test(title: string, body: () => Awaitable<void>): void {
  tests.push({ title, body });
}

/** Has `tabext test` do something with the extension under test. */
export async function request<Result>(name: string, input: object): Promise<Result> {
  if (!connected) throw new Error(`Call ${name}() inside a test.`);
  return (await connected.commands.call("tabext.test", name, input as Json)) as Result;
}

export const runner: Extension = {
  activate(tabext) {
    connected = tabext;
    tabext.commands.register("list", () => ({ value: tests.map(({ title }) => title) }));
    tabext.commands.register("run", async ({ input }) => {
      await tests[Number(input)]?.body();
    });
  },
};
