import type { ShellCommand, ShellWord } from "../api/shell-script.ts";

const KEYWORD = /^(?:if|then|elif|else|while|until|do|!|\{)$/;
const ASSIGNMENT = /^\w+\+?=/;

export const emptyWord = (): ShellWord => ({ text: "", variables: new Set() });

/** Gathers words into commands, for one level of a script's nesting. */
export class CommandList {
  readonly #commands: ShellCommand[];
  #command: ShellCommand;
  #word: ShellWord | undefined;
  #redirection: "input" | "output" | undefined;
  #hasProgram = false;
  #inTest = false;

  /** Each finished command is added to `commands`. */
  constructor(commands: ShellCommand[], feedsArithmetic: boolean) {
    this.#commands = commands;
    this.#command = { words: [], input: undefined, feedsArithmetic };
  }

  get inWord(): boolean {
    return this.#word !== undefined;
  }

  /** Between bash's `[[` and `]]`, where `&&` and `<` belong to the test. */
  get inTest(): boolean {
    return this.#inTest;
  }

  get inProgramName(): boolean {
    return !this.#hasProgram && !this.#redirection && !ASSIGNMENT.test(this.#word?.text ?? "");
  }

  /** The word that is being read. It starts here if there is none. */
  word(): ShellWord {
    return (this.#word ??= emptyWord());
  }

  endWord(): void {
    const word = this.#word;
    if (!word) return;
    if (this.#redirection === "input") this.#command.input = word;
    if (!this.#redirection) this.#addWord(word);
    this.#word = undefined;
    this.#redirection = undefined;
  }

  /** The next word is no argument. */
  redirect(direction: "input" | "output"): void {
    this.#endWordAtRedirection();
    this.#redirection = direction;
  }

  /** Gives the word that stands for the here-document's text, which comes later. */
  expectHeredoc(): ShellWord {
    this.#endWordAtRedirection();
    return (this.#command.input = emptyWord());
  }

  endCommand(): void {
    this.endWord();
    if (this.#command.words.length > 0) this.#commands.push(this.#command);
    this.#command = { ...this.#command, words: [], input: undefined };
    this.#redirection = undefined;
    this.#hasProgram = false;
    this.#inTest = false;
  }

  #endWordAtRedirection(): void {
    const isDescriptor = !this.#redirection && /^\d$/.test(this.#word?.text ?? "");
    if (isDescriptor) this.#word = undefined;
    this.endWord();
  }

  #addWord(word: ShellWord): void {
    if (!this.#hasProgram && KEYWORD.test(word.text)) return;
    if (!this.#hasProgram && word.text === "[[") this.#inTest = true;
    if (word.text === "]]") this.#inTest = false;
    this.#hasProgram ||= !ASSIGNMENT.test(word.text);
    this.#command.words.push(word);
  }
}
