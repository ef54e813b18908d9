import { once } from "node:events";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { mayLeadTo } from "../../host/permissions/addresses.ts";
import { fetcherWith } from "../support/network.ts";
import { failing, testMachine, testServer } from "../support/resources.ts";

/** Every name leads to loopback, so no test asks DNS. */
const lookUp = async () => [{ address: "127.0.0.1", family: 4 }];

const fetcher = (permissions, context = {}) => fetcherWith(permissions, { lookUp }, context);

const redirectTo = (location, status = 302) =>
  testServer((_request, response) => response.writeHead(status, { location }).end());

test("a request reaches a named host, and a failing status is no rejection", async () => {
  const server = await testServer((_request, response) =>
    response.writeHead(404, { "X-Tag": ["a", "b"] }).end("né"),
  );
  const fetch = await fetcher([server.permission]);
  const options = { method: "post", headers: { Host: "other", "X-Key": "k" }, body: "é" };
  expect(await fetch(`${server.url}/path`, options)).toMatchObject({
    ok: false,
    status: 404,
    headers: { "x-tag": "a, b" },
    text: "né",
  });
  expect(server.requests).toMatchObject([
    { method: "POST", body: "é", headers: { "x-key": "k", host: `127.0.0.1:${server.port}` } },
  ]);
});

test("another host is denied by name, directly and through a redirect", async () => {
  const other = await testServer();
  const server = await redirectTo(other.url);
  const fetch = await fetcher([server.permission]);
  await expect(fetch(other.url)).rejects.toMatchObject(failing("denied", other.permission));
  await expect(fetch(server.url)).rejects.toMatchObject(failing("denied", other.permission));
  expect([server.requests.length, other.requests.length]).toEqual([1, 0]);
});

test.each([
  [302, "GET", ""],
  [307, "POST", "data"],
])("a %i to another origin drops credentials, and goes on as %s", async (status, method, body) => {
  const other = await testServer();
  const server = await redirectTo(`${other.url}/next`, status);
  const fetch = await fetcher([server.permission, other.permission]);
  const headers = { authorization: "secret", cookie: "secret", "x-api-key": "secret" };
  const response = await fetch(server.url, { method: "POST", headers, body: "data" });
  expect(response.url).toBe(`${other.url}/next`);
  expect(other.requests).toMatchObject([{ method, body }]);
  expect(JSON.stringify(other.requests)).not.toContain("secret");
});

test.each([
  ["UTF-8", Buffer.from("/café?q=日本"), "/caf%C3%A9?q=%E6%97%A5%E6%9C%AC"],
  ["Latin-1", Buffer.from("/café", "latin1"), "/caf%E9"],
  ["escapes", Buffer.from("/caf%C3%A9"), "/caf%C3%A9"],
])("a redirect in %s asks for the bytes that it names", async (_title, location, path) => {
  const server = await testServer(({ url }, response) => {
    if (url === "/") response.writeHead(302, { location: location.toString("latin1") });
    response.end();
  });
  await (
    await fetcher([server.permission])
  )(server.url);
  expect(server.requests.map(({ url }) => url)).toEqual(["/", path]);
});

test("an answer is read by its charset, and its bytes stay as they came", async () => {
  const server = await testServer((_request, response) =>
    response
      .setHeader("content-type", "application/json; charset=Shift_JIS")
      .end(Buffer.from("2293fa967b22", "hex")),
  );
  const { run } = await testMachine().start([server.permission]);
  const body = `const answer = await tabext.net.fetch(input);
    return [await answer.text(), await answer.json(), (await answer.bytes()).length];`;
  expect(await run(body, server.url)).toEqual(['"日本"', "日本", 6]);
});

test("user:password@ signs in at its own origin, and nowhere else", async () => {
  const other = await testServer();
  const server = await testServer(({ url }, response) =>
    response.writeHead(302, { location: url === "/" ? `${server.url}/next` : other.url }).end(),
  );
  const fetch = await fetcher([server.permission, other.permission]);
  await fetch(server.url.replace("//", "//me:p%40ss%C3%A9%@"));
  const basic = `Basic ${Buffer.from("me:p@ssé%").toString("base64")}`;
  const sent = [...server.requests, ...other.requests].map(({ headers }) => headers.authorization);
  expect(sent).toEqual([basic, basic, undefined]);
});

test("a request that is given up closes its connection", async () => {
  let closed;
  const server = await testServer((request) => (closed = once(request.socket, "close")));
  const { run } = await testMachine().start([server.permission]);
  const controller = new AbortController();
  const running = run(`await tabext.net.fetch(input, { signal })`, server.url, controller.signal);
  await expect.poll(() => server.requests).toHaveLength(1);
  controller.abort();
  await expect(running).rejects.toMatchObject({ code: "cancelled" });
  await closed;
});

test("a wildcard or a public-looking name does not reach loopback", async () => {
  const { port, requests } = await testServer();
  const fetch = await fetcher(["network:*", "network:*.example.com", "network:api.example.com"]);
  for (const host of ["127.0.0.1", "2130706433", "localhost", "a.example.com", "api.example.com"]) {
    await expect(fetch(`http://${host}:${port}`)).rejects.toMatchObject(failing("denied"));
  }
  expect(requests).toEqual([]);
});

test("localhost is reached when it is named", async () => {
  const { port } = await testServer();
  const fetch = await fetcher(["network:localhost"]);
  expect(await fetch(`http://localhost:${port}`)).toMatchObject({ text: "ok" });
});

test("Tabext's own port is never reached", async () => {
  const own = await testServer();
  const server = await redirectTo(own.url);
  const permissions = ["network:127.0.0.1", "network:localhost"];
  const fetch = await fetcher(permissions, { ownPorts: () => [own.port] });
  for (const url of [own.url, `http://localhost:${own.port}`, server.url]) {
    await expect(fetch(url)).rejects.toMatchObject(failing("denied", "Tabext's own"));
  }
  expect(own.requests).toEqual([]);
});

test.each([
  ["gzip", gzipSync],
  ["br", brotliCompressSync],
])("an answer in %s is expanded", async (encoding, compress) => {
  const server = await testServer((_request, response) =>
    response.setHeader("content-encoding", encoding).end(compress("hello")),
  );
  expect((await (await fetcher([server.permission]))(server.url)).text).toBe("hello");
});

describe("a server that misbehaves gives an error with a code", () => {
  const huge = () => Buffer.alloc(33 * 1024 * 1024);
  test.each([
    ["silence", "timeout", () => {}, 200],
    ["a dropped connection", "unavailable", (response) => response.destroy()],
    ["half an answer", "unavailable", (response) => response.write("a", () => response.destroy())],
    ["a huge answer", "limit", (response) => response.end(huge())],
    ["a bomb", "limit", (it) => it.setHeader("content-encoding", "gzip").end(gzipSync(huge()))],
    ["endless redirects", "limit", (it) => it.writeHead(302, { location: "/" }).end()],
    ["a redirect to a file", "invalid", (it) => it.writeHead(302, { location: "file:///a" }).end()],
  ])("%s: %s", async (_title, code, respond, timeout?) => {
    const server = await testServer((_request, response) => respond(response));
    const fetch = await fetcher([server.permission]);
    await expect(fetch(server.url, { timeout })).rejects.toMatchObject({ code });
  });
});

test("a line break cannot add a header", async () => {
  const server = await testServer();
  const fetch = await fetcher([server.permission]);
  const sending = fetch(server.url, { headers: { a: "1\r\nb: 2" } });
  await expect(sending).rejects.toMatchObject({ code: "invalid" });
  expect(server.requests).toEqual([]);
});

test.each([
  ["*", "93.184.216.34", true],
  ["*", "64:ff9b::5db8:d822", true],
  ["*", "64:ff9b::a00:1", false],
  ["*", "192.168.1.2", false],
  ["*", "100.64.0.1", false],
  ["*", "fd00::1", false],
  ["*.example.com", "10.0.0.1", false],
  ["nas.example.com", "10.0.0.1", true],
  ["nas.example.com", "169.254.1.1", false],
  ["nas.example.com", "::ffff:127.0.0.1", false],
  ["nas.example.com", "0.0.0.0", false],
])("under network:%s, may a name lead to %s? %s", (target, address, expected) => {
  const url = new URL("https://nas.example.com");
  expect(mayLeadTo([`network:${target}`], url, address)).toBe(expected);
});
