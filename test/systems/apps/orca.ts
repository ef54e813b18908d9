import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { until } from "../../support/x11.ts";

/** The voice never gets to the end of a text that has this word, so only a cut frees it. */
export const ENDLESS = "endless";

function writeSpeechSettings(folder, spokenFile) {
  const files = {
    ".libao": "default_driver=null",
    "voice.sh": [`echo "$1" >> ${spokenFile}`, `case "$1" in *${ENDLESS}*) sleep 600 ;; esac`],
    ".config/speech-dispatcher/speechd.conf": [
      'AudioOutputMethod "libao"',
      'AddModule "file" "sd_generic" "file.conf"',
      "DefaultModule file",
    ],
    ".config/speech-dispatcher/modules/file.conf": [
      `GenericExecuteSynth "sh ${folder}/voice.sh \\'$DATA\\'"`,
      'GenericDelimiters "|"',
      'AddVoice "en" "MALE1" "file"',
      'DefaultVoice "file"',
    ],
  };
  for (const [name, lines] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), `${[lines].flat().join("\n")}\n`);
  }
}

/** Orca, speaking through a speech-dispatcher whose voice writes to a file. Gives what it said. */
export async function openOrca(screen) {
  const spokenFile = join(screen.folder, "spoken.txt");
  writeSpeechSettings(screen.folder, spokenFile);
  writeFileSync(spokenFile, "");
  const spoken = () => readFileSync(spokenFile, "utf8");

  // Started by Orca, it would outlive the screen.
  mkdirSync(join(screen.folder, "speech-dispatcher"));
  screen.launch("speech-dispatcher", ["--run-single", "--timeout", "0"], { stdio: "ignore" });
  const socket = join(screen.folder, "speech-dispatcher/speechd.sock");
  await until(() => existsSync(socket), "speech-dispatcher");
  screen.launch("orca", [], { stdio: "ignore" });
  await until(() => spoken().includes("Screen reader on"), "Orca");
  return spoken;
}
