import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { Emitter } from "../../host/base/emitter.ts";
import { HttpClient } from "../../host/net/client.ts";
import { addFilesService } from "../../host/services/files/service.ts";
import { addNetService } from "../../host/services/net.ts";
import { addEnvService, addProgramsService } from "../../host/services/programs.ts";
import { addSecretsService } from "../../host/services/secrets.ts";
import { addStorageService } from "../../host/services/storage.ts";
import { ServiceTable } from "../../host/services/table.ts";
import { SecretStore } from "../../host/storage/secret-store.ts";
import { startIsolate, testSandbox } from "./isolate.ts";
import { testUser } from "./user.ts";

/** A user's machine with the real resource services, and a way to start isolates that call them. */
export function testMachine(context = {}) {
  const user = testUser();
  const sandbox = testSandbox();
  const project = user.folder("project");
  const services = new ServiceTable();
  const parts = {
    home: user.home,
    projectRoot: () => project,
    ownPorts: () => [],
    http: new HttpClient({ env: {} }),
    secrets: new SecretStore(() => undefined),
    ...context,
  };
  for (const add of [
    addStorageService,
    addEnvService,
    addNetService,
    addFilesService,
    addProgramsService,
  ])
    add(services, parts);
  addSecretsService(services, parts.secrets);

  async function start(permissions = [], { identifier = "com.example.sample", dialogs } = {}) {
    const stopped = new Emitter();
    const extension = {
      identifier,
      package: { folder: user.folder(identifier), manifest: { name: "Sample", permissions: [] } },
      dataFolder: join(user.home, "data", identifier),
      permissions: () => permissions,
      howToRestore: () => undefined,
      grant: async (permission) => void permissions.push(permission),
      dialogs: () => dialogs,
      notify: (method, params) => void started.isolate.call(method, params).catch(() => {}),
      onStop: (cleanUp) => stopped.on(cleanUp),
    };
    const started = await startIsolate(sandbox, {
      onStop: () => stopped.emit(),
      onCall: (method, params, signal) => services.call(method, params, { extension, signal }),
    });
    /** Calls one method of the SDK from inside the isolate, such as `call("files.stat", path)`. */
    const call = (method, ...args) => started.run(`return tabext.${method}(...input)`, args);
    return { ...started, call, extension };
  }

  return { user, project, start };
}

/** An HTTP server on loopback that records its requests. With `tls`, it speaks HTTPS. */
export async function testServer(respond = (_request, response) => response.end("ok"), tls?) {
  const requests = [];
  const server = tls ? createSecureServer(tls) : createServer();
  server.on("request", async (request, response) => {
    const { method, url, headers } = request;
    requests.push({
      method,
      url,
      headers,
      body: Buffer.concat(await request.toArray()).toString(),
    });
    respond(request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address();
  return {
    port,
    requests,
    url: `${tls ? "https" : "http"}://127.0.0.1:${port}`,
    permission: `network:127.0.0.1:${port}`,
  };
}

export const failing = (code, message = "") => ({
  code,
  message: expect.stringContaining(message),
});
