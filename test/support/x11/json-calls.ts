import { createInterface } from "node:readline";

/** Calls a program that answers each line `{id, method, args}` with `{id, result}`. */
export function callsTo(child) {
  const waiting = new Map();
  let lastId = 0;
  createInterface({ input: child.stdout }).on("line", (line) => {
    const { id, result } = JSON.parse(line);
    waiting.get(id)(result);
    waiting.delete(id);
  });
  return (method, ...args) =>
    new Promise((resolve) => {
      waiting.set(++lastId, resolve);
      child.stdin.write(`${JSON.stringify({ id: lastId, method, args })}\n`);
    });
}
