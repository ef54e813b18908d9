// The sandbox process. It holds the isolates and relays their packets, which it never opens.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Limits } from "../limits.ts";
import type { FromProcess, ToProcess } from "../process-messages.ts";
import { Cell, type CellContext } from "./cell.ts";

const [isolatedVmPath = "", runtimePath = "", limitsJson = ""] = process.argv.slice(2);
const cells = new Map<number, Cell>();

const context: CellContext = {
  ivm: createRequire(runtimePath)(isolatedVmPath),
  runtime: readFileSync(runtimePath, "utf8"),
  limits: JSON.parse(limitsJson) as Limits,
  send: (message: FromProcess) => new Promise((sent) => process.send?.(message, () => sent())),
};

process.on("message", (message: ToProcess) => {
  const cell = cells.get(message.id);
  if (message.type === "create") cells.set(message.id, new Cell(message.id, context));
  if (message.type === "ping") void context.send(message);
  if (message.type === "packet") cell?.receive(message.packet);
  if (message.type === "reply") cell?.unblock(message.packet);
  if (message.type === "busyLimit" && cell) cell.busyLimitMs = message.milliseconds;
  if (message.type === "dispose") {
    cell?.dispose();
    cells.delete(message.id);
  }
});
// `process.exit` would wait for an isolate that never ends.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
// Ctrl+C reaches the whole process group, and the host decides when this process ends.
process.on("SIGINT", () => undefined);
