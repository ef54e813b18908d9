import { messageOf } from "@tabext/sdk";
import { readAuthorities } from "./certificates.ts";
import type { HttpClient } from "./client.ts";
import { describeProxy } from "./failures.ts";

/** How requests would go out. It sends none. */
export async function describeNetwork(
  client: HttpClient,
): Promise<{ works: boolean; detail: string }> {
  const { certificates, faults } = await readAuthorities(process.env);
  const ways = ["HTTPS", "HTTP"].flatMap((name) => {
    try {
      const proxy = client.proxy(`${name.toLowerCase()}:`);
      return `${name} goes ${proxy ? `through ${describeProxy(proxy)}` : "out directly"}.`;
    } catch (error) {
      faults.push(messageOf(error));
      return [];
    }
  });
  const trust = `${certificates.length} certificate authorities are trusted.`;
  return { works: faults.length === 0, detail: [...new Set(faults), ...ways, trust].join(" ") };
}
