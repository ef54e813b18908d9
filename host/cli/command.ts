import { Command as Commander } from "commander";

export class Command extends Commander {
  override createCommand(name?: string): Command {
    return new Command(name);
  }

  /** What `--help` prints below the flags, after an empty line. */
  notes(text: string): this {
    return this.addHelpText("after", `\n${text.replace(/^\n/, "")}`);
  }
}
