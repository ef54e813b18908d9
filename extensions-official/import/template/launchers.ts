import type { ShellWord } from "@tabext/sdk";
import { fileNameOf } from "../reading/file.ts";

/** Programs that run the command after them, with the letters of options that take an argument. */
const LAUNCHERS = new Map([
  ["builtin", ""],
  ["busybox", ""],
  ["command", ""],
  ["doas", "u"],
  ["env", "uC"],
  ["exec", "a"],
  ["nice", "n"],
  ["nohup", ""],
  ["setsid", ""],
  ["stdbuf", "ioe"],
  ["sudo", "ugp"],
  ["time", "fo"],
  ["timeout", "ks"],
  ["xargs", "IdnLPE"],
]);

/** An assignment, or the time that `timeout` allows. */
const SETTING = /^(?:\w+\+?=|[\d.]+[smhd]?$)/;

/** `xargs` puts its input in place of a marker, or else after the last argument. */
function withInput(
  words: ShellWord[],
  options: readonly ShellWord[],
  input: ShellWord,
): ShellWord[] {
  const marker = /(?:^| )-I ?(\S+)/.exec(options.map(({ text }) => text).join(" "))?.[1];
  if (marker) return words.map((word) => (word.text.includes(marker) ? input : word));
  return words.length > 0 ? [...words, input] : words;
}

/** The program that runs in the end, then its arguments. `input` stands for what is piped in. */
export function launchedCommand(command: readonly ShellWord[], input: ShellWord): ShellWord[] {
  let words = [...command];
  for (;;) {
    while (words[0] && SETTING.test(words[0].text)) words.shift();
    const name = fileNameOf(words[0]?.text ?? "");
    const letters = LAUNCHERS.get(name);
    if (letters === undefined || words[0]?.variables.size) return words;
    words.shift();
    const options: ShellWord[] = [];
    while (words[0]?.text.startsWith("-")) {
      const { text } = words[0];
      const takesNextWord = text.length === 2 && letters.includes(text.charAt(1));
      options.push(...words.splice(0, takesNextWord ? 2 : 1));
    }
    if (name === "xargs") words = withInput(words, options, input);
  }
}
