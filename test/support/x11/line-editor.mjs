// Runs in a terminal, and keeps the file named by its argument equal to what has been typed.
import { renameSync, writeFileSync } from "node:fs";
import { emitKeypressEvents } from "node:readline";

const file = process.argv[2];
let characters = [];
let caret = 0;

function save() {
  writeFileSync(`${file}.new`, characters.join(""));
  renameSync(`${file}.new`, file);
}

function onKey(text, key) {
  if (key.name === "backspace") {
    if (caret > 0) characters.splice(--caret, 1);
  } else if (key.name === "left") caret = Math.max(0, caret - 1);
  else if (key.name === "right") caret = Math.min(characters.length, caret + 1);
  else if (key.ctrl && key.name === "u") [characters, caret] = [[], 0];
  else if (text) characters.splice(caret++, 0, text === "\r" ? "\n" : text);
}

emitKeypressEvents(process.stdin);
process.stdin.setRawMode(true).on("keypress", onKey);
process.stdin.on("data", (bytes) => {
  process.stdout.write(bytes);
  save();
});
save();
