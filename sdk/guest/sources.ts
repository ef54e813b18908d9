import type { Item, Source, SourceDeclaration, SourceProvider, Sources } from "../api/sources.ts";
import type { Bridge } from "../protocol/index.ts";
import { Handlers } from "./handlers.ts";

const PAGE_SIZE = 1000;

export function createSources(bridge: Bridge): Sources {
  const providers = new Handlers<SourceProvider>("source");
  /** The latest list of each source. A change applies to it, so it waits for its last page. */
  const pushes = new Map<string, Promise<void>>();
  let lastList = 0;

  async function sendPages(source: string, items: readonly Item[]): Promise<void> {
    if (!Array.isArray(items)) throw new TypeError(`The source "${source}" gave no list of items.`);
    const list = ++lastList;
    for (let start = 0; start === 0 || start < items.length; start += PAGE_SIZE) {
      const end = start + PAGE_SIZE;
      const page = { source, list, items: items.slice(start, end), isLast: end >= items.length };
      await bridge.call("sources.addPage", page);
    }
  }

  function push(source: string, items: readonly Item[]): Promise<void> {
    const pushing = sendPages(source, items);
    pushes.set(source, pushing);
    return pushing;
  }

  async function change(
    source: string,
    keys: readonly string[],
    items: readonly Item[],
  ): Promise<void> {
    const pushing = pushes.get(source);
    await pushing?.catch(() => undefined);
    // A newer list has made the change needless.
    if (pushes.get(source) === pushing)
      await bridge.call("sources.change", { source, keys, items });
  }

  function register(id: string, provider: SourceProvider, declaration?: SourceDeclaration): Source {
    const registration = providers.add(id, provider);
    try {
      // Synchronous, so that a faulty declaration throws at the author's own line.
      bridge.callSync("sources.register", { id, declaration, expiresAfter: provider.expiresAfter });
    } catch (error) {
      registration.dispose();
      throw error;
    }
    return {
      setItems: (items) => push(id, items),
      changeItems: (keys, items) => change(id, keys, items),
      dispose() {
        if (providers.find(id) !== provider) return;
        registration.dispose();
        pushes.delete(id);
        bridge.callSync("sources.unregister", { id });
      },
    };
  }

  bridge.handle("sources.load", async ({ id, reason }, signal) => {
    const items = await providers.get(id).load?.({ reason, signal });
    if (items !== undefined && !signal.aborted) await push(id, items);
  });
  bridge.handle("sources.query", async ({ id, query, app }, signal) => {
    return (await providers.get(id).query?.({ query, app, signal })) ?? [];
  });
  bridge.handle("sources.resolve", ({ id, token }) => providers.get(id).resolve?.(token));

  return {
    register: (id, provider) => register(id, provider),
    add: (declaration, provider) => register(declaration.id, provider, declaration),
    list: () => bridge.call("sources.list", undefined),
  };
}
