// The built program, with the variables that a user would set.
import { expect, test } from "vitest";
import { testAuthority, testProxy } from "../support/network.ts";
import { testServer } from "../support/resources.ts";
import { testUser } from "../support/user.ts";

/** It belongs to no host, and needs no look-up. The tests' proxy takes it for loopback. */
const HOST = "192.0.2.1";

function answerAsOpenAi(_request, response) {
  const choice = { finish_reason: "stop", message: { content: "Hello" } };
  response.end(JSON.stringify({ choices: [choice] }));
}

async function aiUser(options) {
  const user = testUser();
  const set = (name, value) => user.output(["option", "org.tabext.ai", name, value]);
  for (const entry of Object.entries({ provider: "openai", model: "m", ...options })) {
    await set(...entry);
  }
  return { user, set, ask: (env?) => user.run(["expand", "--template", "{ai:Hi}"], { env }) };
}

test("AI works behind a company's proxy and authority, and doctor shows both", async () => {
  const authority = testAuthority();
  const { port } = await testServer(answerAsOpenAi, authority.issue(`IP:${HOST}`));
  const proxy = await testProxy({ login: "me:hunter2" });
  const { user, ask } = await aiUser({ base_url: `https://${HOST}:${port}` });
  const env = { HTTPS_PROXY: `http://me:hunter2@${proxy.host}`, SSL_CERT_FILE: authority.file };
  expect(await ask(env)).toEqual({ code: 0, stdout: "Hello", stderr: "" });
  expect(proxy.asked).toEqual([`CONNECT ${HOST}:${port}`]);

  const report = await user.output(["doctor"], { env: { ...env, SSL_CERT_FILE: "/none.pem" } });
  expect(report).toContain(`HTTPS goes through the proxy ${proxy.host} (from HTTPS_PROXY)`);
  expect(report).toMatch(/✗ Network +SSL_CERT_FILE names \/none.pem/);
  expect(report).not.toContain("hunter2");
});

test("a base URL's user:password@ is sent, and never gives way to the key in silence", async () => {
  const server = await testServer(answerAsOpenAi);
  const { set, ask } = await aiUser({ base_url: server.url.replace("//", "//me:p%40ss@") });
  const authorization = `Basic ${btoa("me:p@ss")}`;
  expect(await ask()).toMatchObject({ stdout: "Hello" });

  await set("api_key", "sk-123456");
  expect(await ask()).toMatchObject({ code: 1, stderr: expect.stringContaining("auth_style") });
  await set("auth_style", "x-api-key");
  expect(await ask()).toMatchObject({ stdout: "Hello" });
  expect(server.requests).toMatchObject([
    { headers: { authorization } },
    { headers: { authorization, "x-api-key": "sk-123456" } },
  ]);
});
