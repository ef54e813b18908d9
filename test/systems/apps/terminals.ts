import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../support/home.ts";
import { until } from "../../support/x11/waiting.ts";

/** Each keeps the file `text` equal to what is being edited. zsh also notes what it runs. */
const START_FILES = {
  ".zshrc": `
    keep() { print -rn -- "$BUFFER" > text.new && zf_mv text.new text }
    preexec() { print -rn -- "$1" > ran }
    zmodload zsh/files
    zle -N zle-line-pre-redraw keep
    zle -N zle-line-init keep
    bindkey -e`,
  vimrc: `
    source $VIMRUNTIME/defaults.vim
    autocmd VimEnter,TextChanged,TextChangedI * call writefile(getline(1, '$'), 'text.new', 'b')
      \\ | call rename('text.new', 'text')`,
};

let opened = 0;

async function openTerminal(screen, command, { warnsOfPastes = false } = {}) {
  const folder = mkdtempSync(join(screen.folder, "terminal-"));
  writeFiles(folder, {
    ...START_FILES,
    "xfce4/terminal/terminalrc": `[Configuration]\nMiscShowUnsafePasteDialog=${warnsOfPastes ? "TRUE" : "FALSE"}\n`,
  });
  const title = `VTE ${++opened}`;
  screen.launch("xfce4-terminal", ["--disable-server", "--title", title, "-x", ...command], {
    cwd: folder,
    env: { ZDOTDIR: folder, XDG_CONFIG_HOME: folder },
  });
  const window = await screen.findWindow(`^${title}$`);
  await until(() => existsSync(join(folder, "text")), command[0]);
  await screen.activate(window);

  /** vim's rename leaves a moment with no file. */
  function read(name) {
    try {
      return readFileSync(join(folder, name), "utf8");
    } catch {
      return undefined;
    }
  }
  const text = async () => read("text");
  const clearWith = async (...keys) => {
    await screen.activate(window);
    await screen.press(...keys);
    await until(async () => (await text()) === "", "an empty line");
  };
  return { window, text, clearWith, lastRun: () => read("ran") };
}

/** zsh in xfce4-terminal, which is made with VTE. */
export async function openZsh(screen, options) {
  const terminal = await openTerminal(screen, ["zsh"], options);
  return { ...terminal, enter: () => terminal.clearWith("ctrl+x", "ctrl+k") };
}

export async function openVim(screen) {
  const terminal = await openTerminal(screen, ["vim", "-n", "-u", "vimrc"]);
  return { ...terminal, enter: () => terminal.clearWith("ctrl+c", "g", "g", "d", "G", "i") };
}
