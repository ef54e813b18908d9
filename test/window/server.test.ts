import { once } from "node:events";
import { createServer, get } from "node:http";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { HttpClient } from "../../host/net/client.ts";
import { IconStore } from "../../host/panels/icons/icon-store.ts";
import { UiServer } from "../../host/window/server/server.ts";
import { testUser } from "../support/user.ts";
import { startWindows } from "./support.ts";

describe("the UI server", () => {
  let server;
  beforeAll(async () => {
    ({ server } = await startWindows());
    return () => server.close();
  });

  async function fetchPage(url, headers = {}) {
    const [response] = await once(get(url, { headers }), "response");
    return response.resume();
  }
  const statusOf = async (...request) => (await fetchPage(...request)).statusCode;
  const at = (path) => new URL(path, server.url()).href;
  const socketUrl = () => server.url().replace("http:", "ws:").replace("/?", "/socket?");

  async function connect(url, options) {
    const socket = new WebSocket(url, options);
    onTestFinished(() => socket.terminate());
    await once(socket, "open");
    return socket;
  }

  test("it serves the window with the token, under a policy that allows one script", async () => {
    const { statusCode, headers } = await fetchPage(server.url());
    expect(statusCode).toBe(200);
    expect(headers["content-security-policy"]).toMatch(/script-src 'sha256-[^' ]+';/);
    expect(headers["content-security-policy"]).toContain("frame-ancestors 'none'");
  });

  test.each(["/", "/?token=", "/?token=é", `/?token=${"0".repeat(48)}`, "/overlay", "/view/x"])(
    "it refuses %s",
    async (path) => expect(await statusOf(at(path))).toBe(403),
  );

  test.each([
    { host: "other.example" },
    { origin: "http://other.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
  ])("it refuses a page and a socket with %j, token or not", async (headers) => {
    expect(await statusOf(server.url(), headers)).toBe(403);
    await expect(connect(socketUrl(), { headers })).rejects.toThrow("403");
  });

  test("it refuses a socket without the token", async () => {
    await expect(connect(socketUrl().replace(/token=\w+/, ""))).rejects.toThrow("403");
  });

  test("it closes a socket that sends no call, and names a call that it lacks", async () => {
    const socket = await connect(`${socketUrl()}&role=command`);
    socket.send(JSON.stringify({ id: 1, call: "constructor" }));
    expect(String(await once(socket, "message"))).toContain("no call named constructor");
    socket.send("{");
    expect((await once(socket, "close"))[0]).toBe(1008);
  });

  test("a view's address has no token, and serves one load", async () => {
    const path = server.offerView({ script: "", style: "" });
    expect(server.url()).not.toContain(path.slice("/view/".length));
    expect([await statusOf(at(path)), await statusOf(at(path))]).toEqual([200, 403]);
  });

  test("a port that is taken is named", async () => {
    await expect(new UiServer().listen(server.port)).rejects.toThrow(
      `${server.port}: it is in use`,
    );
  });
});

describe("the icon store", () => {
  async function startApi() {
    const requests = [];
    const api = createServer((request, response) => {
      requests.push(request.url);
      const body = request.url.endsWith("huge") ? "x".repeat(300_000) : "<path/>";
      response.end(JSON.stringify({ icons: { home: { body }, huge: { body } }, width: 24 }));
    });
    await once(api.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => api.close());
    const cache = join(testUser().home, "icons");
    return {
      requests,
      newStore: () =>
        new IconStore(cache, `http://127.0.0.1:${api.address().port}`, new HttpClient({ env: {} })),
    };
  }

  test("Lucide, with its aliases, needs no network", async () => {
    const { requests, newStore } = await startApi();
    const store = newStore();
    expect(await store.find("lucide:star", false)).toMatchObject({ width: 24, height: 24 });
    expect(await store.find("lucide:edit-2", false)).toEqual(await store.find("lucide:pen", false));
    expect(await store.find("lucide:constructor", false)).toBeUndefined();
    expect(requests).toEqual([]);
  });

  test("an icon of another set is fetched once, and a later run has it", async () => {
    const { requests, newStore } = await startApi();
    const icon = { body: "<path/>", width: 24, height: 16 };
    expect(await newStore().find("mdi:home", true)).toBeUndefined();
    expect(await newStore().find("mdi:home", false)).toEqual(icon);
    expect(await newStore().find("mdi:home", false)).toEqual(icon);
    expect(requests).toEqual(["/mdi.json?icons=home"]);
  });

  test("a missing or oversized icon is not asked for again at once, a malformed name never", async () => {
    const { requests, newStore } = await startApi();
    const store = newStore();
    for (const name of ["mdi:none", "mdi:none", "mdi:huge", "../x:y", "mdi:a&b"]) {
      expect(await store.find(name, false)).toBeUndefined();
    }
    expect(requests).toEqual(["/mdi.json?icons=none", "/mdi.json?icons=huge"]);
  });
});
