import { createServer } from "node:http";
import { CONTRACTS } from "./contracts.ts";

/**
 * A local server that holds to one provider's contract, and answers `«prompt»`. A function in
 * `script` takes over one request each, and `answer` may replace the model.
 */
export async function startProvider(name, { answer } = {}) {
  const script = [];
  const requests = [];
  const server = createServer(async (incoming, outgoing) => {
    const text = Buffer.concat(await incoming.toArray()).toString();
    const url = new URL(incoming.url, "http://localhost");
    const request = {
      method: incoming.method,
      url: incoming.url,
      path: url.pathname,
      query: url.searchParams,
      headers: incoming.headers,
      body: text ? JSON.parse(text) : undefined,
      time: Date.now(),
      closed: false,
      drop: () => incoming.socket.destroy(),
    };
    outgoing.on("close", () => (request.closed = true));
    requests.push(request);

    const model = (prompt) => answer?.(prompt) ?? `«${prompt}»`;
    const handle = script.shift() ?? ((it) => CONTRACTS[name](it, model));
    const reply = await handle(request);
    if (!reply) return;
    const isRaw = typeof reply.body === "string";
    const type = isRaw ? "text/html" : "application/json";
    outgoing.writeHead(reply.status ?? 200, { "content-type": type, ...reply.headers });
    outgoing.end(isRaw ? reply.body : JSON.stringify(reply.body));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}`, requests, script, stop };
}
