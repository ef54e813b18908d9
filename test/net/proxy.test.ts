import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { HttpClient } from "../../host/net/client.ts";
import { proxyFor } from "../../host/net/proxy.ts";
import { fetcherWith, testAuthority, testProxy } from "../support/network.ts";
import { failing, testServer } from "../support/resources.ts";

/** Neither belongs to any host. They are only ever words for the tests' own proxy. */
const PUBLIC = "4000::1";
const PRIVATE = "192.0.2.1";
const leadingTo = (address) => async () => [{ address, family: address.includes(":") ? 6 : 4 }];

async function secureServer(names = "DNS:api.test") {
  const authority = testAuthority();
  const server = await testServer(undefined, authority.issue(names));
  return { ...server, authority, env: { SSL_CERT_FILE: authority.file } };
}

test("HTTP_PROXY is handed the request, for a name that only it can look up", async () => {
  const [server, proxy] = [await testServer(), await testProxy()];
  const fetch = await fetcherWith(["network:api.test"], { env: { HTTP_PROXY: proxy.url } });
  const url = `http://api.test:${server.port}/a?b`;
  expect(await fetch(`${url}#c`, { method: "POST", body: "é" })).toMatchObject({ text: "ok" });
  expect(proxy.asked).toEqual([`POST ${url}`]);
  expect(server.requests).toMatchObject([{ body: "é", headers: { host: new URL(url).host } }]);
});

test.each(["http", "https"])("an %s proxy with a password tunnels HTTPS", async (scheme) => {
  const { port, requests, authority, env } = await secureServer();
  const tls = scheme === "https" && authority.issue("IP:127.0.0.1");
  const proxy = await testProxy({ login: "me:p@ss#é", tls });
  const HTTPS_PROXY = `${scheme}://me:p%40ss#é@${proxy.host}`;
  const fetch = await fetcherWith(["network:api.test"], { env: { ...env, HTTPS_PROXY } });
  expect(await fetch(`https://api.test:${port}/a`)).toMatchObject({ text: "ok" });
  expect(proxy.asked).toEqual([`CONNECT api.test:${port}`]);
  expect(requests[0].headers).not.toHaveProperty("proxy-authorization");
});

test("through a tunnel, the certificate must be the real host's", async () => {
  const { port, requests, env } = await secureServer("IP:127.0.0.1,DNS:localhost");
  const proxy = await testProxy();
  const permissions = ["network:api.test", `network:${PRIVATE}`];
  const fetch = await fetcherWith(permissions, { env: { ...env, HTTPS_PROXY: proxy.url } });
  for (const host of ["api.test", PRIVATE]) {
    await expect(fetch(`https://${host}:${port}`)).rejects.toThrow("made out to another name");
  }
  expect(requests).toEqual([]);
});

test("this machine is never asked for through a proxy, even a faulty one", async () => {
  const { port, permission } = await testServer();
  const proxy = await testProxy();
  const permissions = [permission, "network:localhost", "network:own.test"];
  const lookUp = leadingTo("127.0.0.1");
  const fetch = await fetcherWith(permissions, { lookUp, env: { HTTP_PROXY: proxy.url } });
  for (const host of ["127.0.0.1", "localhost", "own.test"]) {
    expect(await fetch(`http://${host}:${port}`)).toMatchObject({ text: "ok" });
  }
  expect(proxy.asked).toEqual([]);
  const faulty = await fetcherWith(permissions, { lookUp, env: { HTTP_PROXY: "socks5://a" } });
  expect(await faulty(`http://localhost:${port}`)).toMatchObject({ text: "ok" });
});

test("a look-up that hangs does not keep a named host from its proxy", async () => {
  const [server, proxy] = [await testServer(), await testProxy()];
  const options = { lookUp: () => new Promise(() => {}), env: { HTTP_PROXY: proxy.url } };
  const fetch = await fetcherWith(["network:api.test"], options);
  expect(await fetch(`http://api.test:${server.port}`)).toMatchObject({ text: "ok" });
});

describe("permissions hold for the real host", () => {
  test.each([
    ["another host", "other.test", leadingTo(PUBLIC), "network:api.test"],
    ["the proxy's own address", "127.0.0.1", leadingTo(PUBLIC), "network:api.test"],
    ["a wildcard, for a private host", "*", leadingTo(PRIVATE), `network:${PRIVATE}`],
    ["a wildcard, for a name unknown here", "*.test", undefined, "Only the proxy can look"],
    ["a name that leads to this machine", "api.test", leadingTo("127.0.0.1"), "network:127.0.0.1"],
  ])("it is not enough to have %s", async (_title, target, lookUp, message) => {
    const [{ port, requests }, proxy] = [await testServer(), await testProxy()];
    const env = { HTTP_PROXY: proxy.url, HTTPS_PROXY: proxy.url };
    const fetch = await fetcherWith([`network:${target}`], { env, ...(lookUp && { lookUp }) });
    for (const scheme of ["http", "https"]) {
      const fetching = fetch(`${scheme}://api.test:${port}`);
      await expect(fetching).rejects.toMatchObject(failing("denied", message));
    }
    expect([proxy.asked, requests]).toEqual([[], []]);
  });

  test("after a redirect", async () => {
    const proxy = await testProxy();
    const server = await testServer((_request, response) =>
      response.writeHead(302, { location: `http://${PRIVATE}:${server.port}` }).end(),
    );
    const options = { lookUp: leadingTo(PUBLIC), env: { HTTP_PROXY: proxy.url } };
    const fetch = await fetcherWith(["network:*"], options);
    const fetching = fetch(`http://api.test:${server.port}`);
    await expect(fetching).rejects.toMatchObject(failing("denied", PRIVATE));
    expect(proxy.asked).toHaveLength(1);
  });

  test("under a wildcard, plain HTTP goes to the address that was checked", async () => {
    const [{ port, requests }, proxy] = [await testServer(), await testProxy()];
    const options = { lookUp: leadingTo(PUBLIC), env: { HTTP_PROXY: proxy.url } };
    const fetch = await fetcherWith(["network:*"], options);
    expect(await fetch(`http://api.test:${port}/a`)).toMatchObject({ text: "ok" });
    expect(proxy.asked).toEqual([`CONNECT [${PUBLIC}]:${port}`]);
    expect(requests).toMatchObject([{ url: "/a", headers: { host: `api.test:${port}` } }]);
  });
});

describe("a proxy that fails is named, and its password is not", () => {
  async function failureOf(scheme, address) {
    const { port } = await testServer();
    const env = { [`${scheme}_proxy`]: address };
    const fetch = await fetcherWith(["network:api.test"], { env });
    const { code, message } = await fetch(`${scheme}://api.test:${port}`).catch((error) => error);
    expect(message).toContain(`${scheme}_proxy`);
    expect(message).not.toContain("hunter2");
    return { code, message };
  }

  test.each(["http", "https"])("for %s", async (scheme) => {
    const { host, stop } = await testProxy({ login: "me:right" });
    const address = `me:hunter2@${host}`;
    expect(await failureOf(scheme, address)).toEqual(failing("failed", "password is wrong"));
    expect(await failureOf(scheme, host)).toEqual(failing("failed", "are needed"));
    stop();
    expect(await failureOf(scheme, address)).toEqual(failing("unavailable", "ECONNREFUSED"));
  });

  test.each([
    [403, "failed"],
    [502, "unavailable"],
  ])("when it answers %i", async (status, code) => {
    const { url } = await testProxy({ status });
    expect(await failureOf("https", url)).toEqual(failing(code, `answered ${status}`));
  });

  test("when it refuses a password as Tinyproxy does", async () => {
    const { host } = await testProxy({ login: "me:hunter2", status: 401 });
    const failure = await failureOf("https", `me:hunter2@${host}`);
    expect(failure).toEqual(failing("failed", "password is wrong"));
  });

  test("when it hangs up, which is tried only once", async () => {
    const { url, server } = await testProxy();
    let tries = 0;
    server
      .removeAllListeners("connect")
      .on("connect", (_request, socket) => (tries++, socket.end()));
    expect(await failureOf("https", url)).toMatchObject({ code: "unavailable" });
    expect(tries).toBe(1);
  });

  test.each([
    ["socks5://me:hunter2@127.0.0.1:1", "SOCKS"],
    ["http://me:hunter2", "no address"],
  ])("when its address is %s", async (address, fault) => {
    expect(await failureOf("https", address)).toEqual(failing("invalid", fault));
  });
});

test("a silent proxy is left when the request is given up", async () => {
  const { url, server } = await testProxy();
  const asked = once(server.removeAllListeners("connect"), "connect");
  const controller = new AbortController();
  const request = { url: new URL(`https://${PRIVATE}`), method: "GET", headers: {} };
  const fetching = new HttpClient({ env: { HTTPS_PROXY: url } }).fetch(request, controller);
  const [, socket] = await asked;
  const ended = once(socket.resume(), "end");
  controller.abort(new Error("Enough"));
  await expect(fetching).rejects.toThrow("Enough");
  await ended;
});

describe("which proxy is used", () => {
  const chosen = (url, env, settings = {}) => proxyFor(new URL(url), settings, env)?.url.origin;

  test.each([
    [{ HTTPS_PROXY: "a:1" }, {}, "http://a:1"],
    [{ HTTPS_PROXY: "a:1", https_proxy: " https://b:2/ " }, {}, "https://b:2"],
    [{ HTTPS_PROXY: "a:1", https_proxy: "" }, {}, "http://a:1"],
    [{ HTTP_PROXY: "a:1" }, {}, undefined],
    [{ HTTPS_PROXY: "a:1" }, { proxy: "c:3" }, "http://c:3"],
    [{ HTTPS_PROXY: "a:1" }, { proxy: "off" }, undefined],
    [{ HTTPS_PROXY: "a:1" }, { proxy: "Auto" }, "http://a:1"],
    [{ NO_PROXY: "api.test" }, { proxy: "c:3" }, undefined],
    [{ HTTPS_PROXY: "a:1" }, { no_proxy: ["api.test"] }, undefined],
  ])("with %j and the settings %j: %s", (env, settings, expected) => {
    expect(chosen("https://api.test", env, settings)).toBe(expected);
  });

  test.each([
    ["*", "a.test", true],
    ["b.test, A.test", "a.test", true],
    ["a.test", "x.a.test.", true],
    [".a.test", "a.test", true],
    ["*.a.test", "x.a.test", true],
    ["a.test", "xa.test", false],
    ["a.test:443", "a.test", true],
    ["a.test:80", "a.test", false],
    ["bücher.test", "bücher.test", true],
    ["192.0.2.0/24", "192.0.2.7", true],
    ["192.0.2.0/24", "[2001:db8::1]", false],
    ["2.7", "192.0.2.7", false],
    ["2001:db8:0::1", "[2001:db8::1]", true],
    ["[2001:db8::1]:443", "[2001:db8::1]", true],
    [", ,/,:", "a.test", false],
  ])("does NO_PROXY=%s exempt %s? %s", (NO_PROXY, host, isExempt) => {
    expect(chosen(`https://${host}`, { HTTPS_PROXY: "a:1", NO_PROXY }) === undefined).toBe(
      isExempt,
    );
  });
});
