import { expect, onTestFinished, test } from "vitest";
import { ShellProcess } from "../../host/desktop/shell/shell-process.ts";
import { processTree } from "../support/process-tree.ts";

test("a late request to start does not bring a stopped shell back", async () => {
  const script = "process.stdin.resume()";
  const shell = new ShellProcess({ program: process.execPath, args: ["-e", script], env: {} });
  onTestFinished(() => shell.stop());
  const running = () => processTree(process.pid).filter(({ command }) => command.includes(script));
  shell.start();
  await expect.poll(running).toHaveLength(1);
  await shell.stop();
  shell.start();
  expect(shell.available).toBe(false);
  expect(running()).toEqual([]);
});
