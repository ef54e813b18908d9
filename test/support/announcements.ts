import { createInterface } from "node:readline";
import { sourcePath } from "../../host/os/paths.ts";
import { until } from "./x11/waiting.ts";

export const ANNOUNCEMENT = "object:announcement";

/** Listens for these events of Tabext's, as a screen reader does. */
export async function hearAnnouncements(screen, types = [ANNOUNCEMENT]) {
  const script = sourcePath("test/support/atspi-listener.js");
  const child = screen.launch("gjs", ["-m", script, ...types]);
  const all = [];
  createInterface({ input: child.stdout }).on("line", (line) => all.push(JSON.parse(line)));
  await until(() => all.length > 0, "the listener");
  const events = () => all.slice(1);
  return { child, events, texts: () => events().map(({ text }) => text) };
}
