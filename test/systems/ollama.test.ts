import { execFile, spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fromCondaForge, lacksMicromamba } from "../support/conda-forge.ts";
import { freePort } from "../support/free-port.ts";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { until } from "../support/x11/waiting.ts";
import { tinyModel } from "./apps/tiny-model.ts";

const MODEL_CONTEXT = 8192;
const INSTALL_TIMEOUT = 10 * 60_000;

// The older one does not know `truncate`.
describe.skipIf(lacks() || lacksMicromamba()).each(["0.9.6", "0.24.0"])("Ollama %s", (version) => {
  let user, server;
  let log = "";

  beforeAll(async () => {
    user = createUser();
    const folder = user.folder("ollama", { Modelfile: "FROM ./tiny.gguf\nPARAMETER num_thread 1" });
    writeFileSync(join(folder, "tiny.gguf"), tinyModel(MODEL_CONTEXT));
    const program = await fromCondaForge(folder, `ollama=${version}=cpu*`, "ollama");
    user.env.OLLAMA_HOST = `127.0.0.1:${await freePort()}`;
    const env = { HOME: folder, OLLAMA_HOST: user.env.OLLAMA_HOST, OLLAMA_NO_CLOUD: "1" };
    server = spawn(program, ["serve"], {
      env,
      detached: true,
      stdio: ["ignore", "ignore", "pipe"],
    });
    server.stderr.on("data", (chunk) => (log += chunk));
    await until(() => log.includes("Listening on"), "Ollama");
    await promisify(execFile)(program, ["create", "tiny"], { env, cwd: folder });
  }, INSTALL_TIMEOUT);

  afterAll(async () => {
    if (server) process.kill(-server.pid, "SIGKILL");
    await user.remove();
  });

  const ask = (tokens) => user.run(["expand", "--template", `{ai: ${"a".repeat(tokens)}}`]);

  test("with nothing configured, its model answers", async () => {
    expect(await ask(10)).toMatchObject({ code: 0, stdout: "K" });
  });

  test("a prompt beyond its usual context goes whole", async () => {
    expect(await ask(6000)).toMatchObject({ code: 0, stdout: "K" });
    expect(log).not.toContain("truncating input");
  });

  test("a prompt beyond the model's context inserts nothing", async () => {
    const stderr = expect.stringContaining("context length");
    expect(await ask(MODEL_CONTEXT + 500)).toMatchObject({ code: 1, stdout: "", stderr });
  });
});
