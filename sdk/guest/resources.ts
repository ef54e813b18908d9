import { decodeText, normalizeLineEnds } from "../api/decode.ts";
import type { Files, Net } from "../api/resources.ts";
import type { Tabext } from "../api/tabext.ts";
import type { Bridge } from "../protocol/index.ts";

type Resources = Pick<Tabext, "storage" | "secrets" | "env" | "net" | "files" | "programs">;

function createNet(bridge: Bridge): Net {
  return {
    async fetch(url, { signal, ...options } = {}) {
      const request = { ...options, url: String(url) };
      const { body, text: decoded, ...head } = await bridge.call("net.fetch", request, signal);
      const text = async (): Promise<string> => decoded ?? new TextDecoder().decode(body);
      return {
        ...head,
        ok: head.status >= 200 && head.status < 300,
        text,
        json: async () => JSON.parse(await text()),
        bytes: async () => body,
      };
    },
  };
}

function createFiles(bridge: Bridge): Files {
  const listeners = new Map<number, (changed: readonly string[]) => void>();
  /** The last turn at each path. Waiting here keeps the order, and spares the host its retries. */
  const turns = new Map<string, Promise<unknown>>();
  let lastId = 0;

  bridge.handle("files.changed", ({ id, paths }) => listeners.get(id)?.(paths));

  async function whileLocked<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
    const id = ++lastId;
    await bridge.call("files.lock", { id, path });
    try {
      return await work();
    } finally {
      await bridge.call("files.release", { id });
    }
  }

  const readBytes = (path: string): Promise<Uint8Array> => bridge.call("files.read", { path });

  return {
    readBytes,
    readText: async (path) => normalizeLineEnds(decodeText(await readBytes(path))),
    write(path, content) {
      const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
      return bridge.call("files.write", { path, content: bytes });
    },
    stat: (path) => bridge.call("files.stat", { path }),
    list: (path) => bridge.call("files.list", { path }),
    rename: (from, to) => bridge.call("files.rename", { from, to }),
    remove: (path) => bridge.call("files.remove", { path }),
    resolve: (path) => bridge.call("files.resolve", { path }),
    choose: (request) => bridge.call("files.choose", request),

    async walk(path, { signal, ...options } = {}) {
      const joined = await bridge.call("files.walk", { ...options, path }, signal);
      return joined === "" ? [] : joined.split("\0");
    },

    async watch(path, listener, options) {
      const id = ++lastId;
      listeners.set(id, listener);
      try {
        await bridge.call("files.watch", { ...options, id, path });
      } catch (error) {
        listeners.delete(id);
        throw error;
      }
      return {
        dispose() {
          if (listeners.delete(id)) void bridge.call("files.release", { id });
        },
      };
    },

    withLock(path, work) {
      const result = Promise.resolve(turns.get(path)).then(() => whileLocked(path, work));
      turns.set(
        path,
        result.catch(() => undefined),
      );
      return result;
    },
  };
}

export function createResources(bridge: Bridge): Resources {
  return {
    storage: {
      async get(key) {
        const json = await bridge.call("storage.get", { key });
        return json === undefined ? undefined : JSON.parse(json);
      },
      set: async (key, value) => bridge.call("storage.set", { key, json: JSON.stringify(value) }),
      delete: (key) => bridge.call("storage.delete", { key }),
      keys: () => bridge.call("storage.keys", undefined),
    },
    secrets: {
      get: (key) => bridge.call("secrets.get", { key }),
      set: (key, value) => bridge.call("secrets.set", { key, value }),
      delete: (key) => bridge.call("secrets.delete", { key }),
    },
    env: { get: (name) => bridge.call("env.get", { name }) },
    net: createNet(bridge),
    files: createFiles(bridge),
    programs: {
      run: (program, args = [], { signal, ...options } = {}) =>
        bridge.call("programs.run", { ...options, program, args }, signal),
      runScript: (script, { signal, ...options } = {}) =>
        bridge.call("programs.runScript", { ...options, script }, signal),
    },
  };
}
