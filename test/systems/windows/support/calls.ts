// Calls between the two sides of Wine, over loopback.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

export async function serveCalls(calls) {
  const server = createServer(async (request, response) => {
    try {
      const result = await calls[request.url.slice(1)](...(await json(request)));
      response.end(JSON.stringify({ result }));
    } catch (error) {
      response.end(JSON.stringify({ error: error.stack }));
    }
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: server.address().port, close: () => server.close().closeAllConnections() };
}

export function callsAt(port) {
  async function call(name, ...args) {
    const options = { method: "POST", body: JSON.stringify(args) };
    const { result, error } = await (
      await fetch(`http://127.0.0.1:${port}/${name}`, options)
    ).json();
    if (error) throw new Error(error);
    return result;
  }
  return new Proxy(
    {},
    { get: (_target, name) => (name === "then" ? undefined : call.bind(null, name)) },
  );
}
