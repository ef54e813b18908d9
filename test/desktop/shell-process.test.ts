import { expect, onTestFinished, test } from "vitest";
import { ShellProcess } from "../../host/desktop/shell/shell-process.ts";
import { processTree } from "../support/process-tree.ts";

test("a shell starts with its first command, and no late one brings a stopped shell back", async () => {
  const script = "process.stdin.resume()";
  const shell = new ShellProcess({ program: process.execPath, args: ["-e", script], env: {} });
  onTestFinished(() => shell.stop());
  const running = () => processTree(process.pid).filter(({ command }) => command.includes(script));
  shell.allow();
  expect(running()).toEqual([]);
  shell.send({ type: "window" });
  await expect.poll(running).toHaveLength(1);
  await shell.stop();
  shell.allow();
  shell.send({ type: "window" });
  expect(shell.available).toBe(false);
  expect(running()).toEqual([]);
});
