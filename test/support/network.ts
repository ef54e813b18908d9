import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer, request as forward } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { HttpClient } from "../../host/net/client.ts";
import { writeFiles } from "./home.ts";
import { scratchFolder } from "./packages.ts";
import { testMachine } from "./resources.ts";

async function unknownName(name) {
  throw Object.assign(new Error(name), { code: "ENOTFOUND" });
}

/** `net.fetch` in an isolate. Its client sees neither this machine's variables nor its DNS. */
export async function fetcherWith(permissions, clientOptions = {}, context = {}) {
  const http = new HttpClient({ env: {}, lookUp: unknownName, ...clientOptions });
  const { run } = await testMachine({ http, ...context }).start(permissions);
  const body = `const { text, json, bytes, ...head } = await tabext.net.fetch(...input);
    return { ...head, text: await text() };`;
  return (url, options?) => run(body, [url, options]);
}

/** A certificate authority of one's own. `file` holds its certificate. */
export function testAuthority() {
  const cwd = writeFiles(scratchFolder(), { "openssl.cnf": "[req]\ndistinguished_name=req\n" });
  const env = { PATH: process.env.PATH, OPENSSL_CONF: join(cwd, "openssl.cnf") };
  const openssl = (words) => execFileSync("openssl", words.split(" "), { cwd, env, stdio: "pipe" });
  const newKey = "req -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
  openssl(
    `${newKey} -x509 -subj /CN=Test -addext basicConstraints=CA:TRUE -keyout ca.key -out ca.pem`,
  );

  /** `names` is such as `DNS:a.test,IP:127.0.0.1`. With 0 days it has expired. */
  function issue(names, days = 1) {
    writeFiles(cwd, { names: `subjectAltName=${names}` });
    openssl(`${newKey} -subj /CN=Server -keyout key.pem -out request.pem`);
    const signing = "x509 -req -in request.pem -CA ca.pem -CAkey ca.key -set_serial 1";
    const cert = openssl(`${signing} -days ${days} -extfile names`);
    return { cert, key: readFileSync(join(cwd, "key.pem")) };
  }
  return { file: join(cwd, "ca.pem"), issue };
}

/**
 * A proxy on loopback. Whatever host it is asked for, it connects to that port on loopback, so no
 * test leaves the machine. Options: `login` as `user:password`, `tls`, and `status` to refuse with.
 */
export async function testProxy({ login, tls, status } = {}) {
  const asked = [];
  const sockets = new Set();
  function refusalOf({ method, url, headers }) {
    asked.push(`${method} ${url}`);
    const wanted = login && `Basic ${Buffer.from(login).toString("base64")}`;
    return headers["proxy-authorization"] === wanted ? status : 407;
  }

  const server = tls ? createSecureServer(tls) : createServer();
  server.on("connection", (socket) => sockets.add(socket));
  server.on("request", (request, response) => {
    const refusal = refusalOf(request);
    if (refusal) return response.writeHead(refusal).end("The proxy's page");
    const { port, pathname, search } = new URL(request.url);
    const { "proxy-authorization": _, ...headers } = request.headers;
    const target = { host: "127.0.0.1", port, path: pathname + search, agent: false };
    const onward = forward({ ...target, method: request.method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward.on("error", () => response.destroy()));
  });
  server.on("connect", (request, socket) => {
    socket.on("error", () => {});
    const refusal = refusalOf(request);
    if (refusal) return socket.end(`HTTP/1.1 ${refusal} Refused\r\n\r\n`);
    const onward = connect(Number(request.url.split(":").at(-1)), "127.0.0.1", () => {
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      socket.pipe(onward).pipe(socket);
    });
    sockets.add(onward.on("error", () => socket.destroy()));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(stop);
  const host = `127.0.0.1:${server.address().port}`;
  return { asked, host, url: `${tls ? "https" : "http"}://${host}`, server, stop };
}
