import type { Net } from "../../api/resources.ts";
import type { Bridge } from "../../protocol/bridge.ts";

export function createNet(bridge: Bridge): Net {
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
