import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { os } from "../../host/os/current.ts";
import * as operations from "../../host/services/files/operations.ts";
import { isAlive } from "../support/process-tree.ts";
import { failing, testMachine, testServer } from "../support/resources.ts";

async function shell(permissions, machine = testMachine()) {
  const isolate = await machine.start(permissions);
  const sh = (script, options?) => isolate.call("programs.run", "sh", ["-c", script], options);
  return { ...machine, ...isolate, sh };
}

test("a program needs its permission, by the very name", async () => {
  const { call, sh } = await shell(["programs:echo"]);
  await expect(sh("true")).rejects.toMatchObject(failing("denied", "programs:sh"));
  await expect(call("programs.run", "$DATA/echo")).rejects.toMatchObject(failing("denied"));
  expect((await call("programs.run", "echo", ["$(id); `id`"])).stdout).toBe("$(id); `id`\n");
});

describe("with programs:*", () => {
  test("a program gets its input, folder and variables, and may fail", async () => {
    const { sh, call, project } = await shell(["programs:*"]);
    const options = { stdin: "é ", cwd: "$PROJECT", env: { A: "1" } };
    expect(await sh(`cat; echo $A $PWD; echo bad >&2; exit 3`, options)).toEqual({
      exitCode: 3,
      stdout: `é 1 ${project}\n`,
      stderr: "bad\n",
    });
    await expect(call("programs.run", "no-such")).rejects.toMatchObject(failing("not-found"));
    await expect(sh("true", { cwd: "$PROJECT/no" })).rejects.toMatchObject(failing("not-found"));
  });

  test("too much time or output ends it", async () => {
    const { sh } = await shell(["programs:*"]);
    await expect(sh("sleep 600", { timeout: 50 })).rejects.toMatchObject(failing("timeout"));
    await expect(sh("yes")).rejects.toMatchObject(failing("limit", "printed more than"));
  });

  test("it ends with its children when the extension stops", async () => {
    const { sh, isolate, project } = await shell(["programs:*"]);
    sh("sleep 600 & echo $! > new; mv new pid; wait", { cwd: project }).catch(() => {});
    await expect.poll(() => existsSync(join(project, "pid"))).toBe(true);
    const pid = Number(readFileSync(join(project, "pid"), "utf8"));
    expect(isAlive(pid)).toBe(true);
    isolate.stop();
    await expect.poll(() => isAlive(pid)).toBe(false);
  });

  test("a child that it leaves in the background does not hold up the result", async () => {
    const { sh } = await shell(["programs:*"]);
    const pid = Number((await sh("sleep 600 & echo $!")).stdout);
    expect(isAlive(pid)).toBe(true);
    process.kill(pid);
  });
});

describe.skipIf(!os.findConfiner())("a named program is confined", () => {
  test("to the folders of its extension", async () => {
    const { sh, user, project } = await shell(["programs:sh", "files:read:$PROJECT"]);
    user.folder("project", { a: "mine" });
    const secret = join(user.folder("private", { b: "private" }), "b");
    const own = join(user.home, "data/com.example.sample/files/c");
    const { stdout } = await sh(`cat a ${secret}; touch new; echo kept > ${own}`, { cwd: project });
    expect(stdout).toBe("mine");
    expect([existsSync(join(project, "new")), existsSync(own)]).toEqual([false, true]);
  });

  test("though a project's link stands in place of a granted folder", async () => {
    const { sh, user, project } = await shell(["programs:sh", "files:read:$PROJECT/docs"]);
    symlinkSync(user.folder("private", { b: "private" }), join(project, "docs"));
    expect((await sh(`cat ${project}/docs/b`)).stdout).toBe("");
  });

  test("though it makes a link of a granted folder itself", async () => {
    const machine = testMachine();
    const [notes, closed] = [
      machine.user.folder("notes"),
      machine.user.folder("private", { b: "x" }),
    ];
    const granted = ["programs:sh", `files:write:${notes}`, `files:write:${notes}/sub`];
    const { sh, call } = await shell(granted, machine);
    expect((await sh(`ln -s ${closed} ${notes}/sub`)).exitCode).toBe(0);
    await expect(call("files.readText", `${closed}/b`)).rejects.toMatchObject(failing("denied"));
    expect((await sh(`cat ${closed}/b ${notes}/sub/b`)).stdout).toBe("");
  });

  test("though it swaps a folder for a link after the files service has checked", async () => {
    const { sh, user } = await shell(["programs:sh"]);
    const closed = user.folder("private", { b: "private" });
    const checked = join(user.home, "data/com.example.sample/files/folder");
    expect((await sh(`ln -s ${closed} ${checked}`)).exitCode).toBe(0);
    const attempts = [
      () => operations.readBytes(`${checked}/b`),
      () => operations.describeFile(`${checked}/b`),
      () => operations.listFolder(checked),
      () => operations.writeBytes(`${checked}/new/c`, new Uint8Array(1)),
      () => operations.renameFile(`${checked}/b`, `${checked}-b`),
      () => operations.removeEntry(`${checked}/b`),
    ];
    for (const attempt of attempts)
      await expect(attempt()).rejects.toMatchObject(failing("denied"));
    expect(readdirSync(closed)).toEqual(["b"]);
  });

  test("and Tabext's own files stay hidden, whatever it may read and write", async () => {
    const machine = testMachine();
    const { root, home, write } = machine.user;
    write({ "packages.json": "trust", "data/other/storage.json": "other", "mine/a": "mine" });
    const { sh } = await shell(["programs:sh", "files:read:/", `files:write:${root}`], machine);
    const script = `cd ${home}; cat packages.json data/other/* mine/a; echo x > packages.json
      cd ..; mv tabext moved; touch allowed`;
    expect((await sh(script)).stdout).toBe("mine");
    expect(readFileSync(join(home, "packages.json"), "utf8")).toBe("trust");
    expect(existsSync(join(root, "allowed"))).toBe(true);
  });

  test("to the variables that it names or sets", async () => {
    vi.stubEnv("NAMED", "named").stubEnv("OTHER", "other");
    onTestFinished(() => void vi.unstubAllEnvs());
    const { sh } = await shell(["programs:sh", "env:NAMED"]);
    const { stdout } = await sh('echo "$NAMED,$OTHER,${EMPTY-unset}"', { env: { EMPTY: "" } });
    expect(stdout).toBe("named,,\n");
    await expect(sh("true", { env: { A: "\0--bind" } })).rejects.toMatchObject(failing("invalid"));
  });

  test("to no network without network:*, and to no Unix socket at all", async () => {
    const machine = testMachine();
    const { port, permission } = await testServer();
    const path = join(machine.project, "socket");
    const server = createServer().listen(path);
    onTestFinished(() => void server.close());
    const script = `require("net").connect(JSON.parse(process.argv[1]))
      .on("connect", () => process.exit(0)).on("error", () => process.exit(7))`;
    async function connects(permissions, target) {
      const program = process.execPath;
      const { call } = await machine.start([`programs:${program}`, "files:read:/", ...permissions]);
      return (await call("programs.run", program, ["-e", script, JSON.stringify(target)])).exitCode;
    }
    expect(await connects(["network:*"], { host: "127.0.0.1", port })).toBe(0);
    const named = [permission, "network:*.example.com", `network:*:${port}`];
    expect(await connects(named, { host: "127.0.0.1", port })).toBe(7);
    expect(await connects([], { host: "127.0.0.1", port })).toBe(7);
    expect(await connects(["programs:*"], { path })).toBe(0);
    expect(await connects(["network:*"], { path })).toBe(7);
  });
});
