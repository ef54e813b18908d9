// A program of its own. It answers for the clipboard after the host has gone, until the next copy.
import { buffer } from "node:stream/consumers";
import { deserialize } from "node:v8";
import { Connection } from "../connection.ts";
import { LendableSelection } from "./lendable-selection.ts";
import { SelectionReader } from "./selection-reader.ts";

const contents = deserialize(await buffer(process.stdin));
const x = await Connection.open(process.env["DISPLAY"] ?? "");
const clipboard = await LendableSelection.open(x, "CLIPBOARD", new SelectionReader(x));
let answered: Promise<unknown> = Promise.resolve();
x.on("SelectionRequest", (request) => {
  const answering = clipboard.answer(request);
  answered = answered.then(() => answering);
});
x.on("OwnerChange", async () => {
  if (clipboard.kept) return;
  // A program whose request is never answered waits for ever.
  await answered;
  await x.roundTrip();
  await x.close();
});
clipboard.write(contents);
await x.roundTrip();
process.stdout.write("ready\n");
