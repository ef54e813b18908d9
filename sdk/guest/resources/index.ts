import type { Tabext } from "../../api/tabext.ts";
import type { Bridge } from "../../protocol/bridge.ts";
import type {} from "../../protocol/resources.ts";
import { createFiles } from "./files.ts";
import { createNet } from "./net.ts";

type Resources = Pick<Tabext, "storage" | "secrets" | "env" | "net" | "files" | "programs">;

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
    },
  };
}
