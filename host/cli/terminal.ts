import { type Field, TabextError } from "@tabext/sdk";
import type { HostOptions } from "../app/host.ts";
import { withDesktop } from "../desktop/current.ts";
import { defaultOf } from "../engine/templates/render.ts";
import type { Dialogs } from "../extensions/dialogs.ts";
import type { Frontend } from "../extensions/frontend.ts";
import { ask, askConsent, isYes, NO_TERMINAL } from "./input.ts";
import { printProblems, warn } from "./output.ts";

/** The flags that answer in advance what would otherwise be asked. */
export interface TerminalAnswers {
  yes?: boolean | undefined;
  fill?: ReadonlyMap<string, string> | undefined;
  clipboard?: string | undefined;
}

async function valueOf(field: Field, fill: TerminalAnswers["fill"]): Promise<string> {
  const given = fill?.get(field.label) ?? fill?.get(field.id);
  if (given !== undefined) return given;
  const fallback = defaultOf(field);
  if (process.stdin.isTTY) {
    const choices = field.choices ? ` (${field.choices.join(", ")})` : "";
    const answer = await ask(`${field.label}${choices}${fallback ? ` [${fallback}]` : ""}: `);
    return answer || (fallback ?? "");
  }
  if (fallback !== undefined) return fallback;
  throw new TabextError(
    "invalid",
    `"${field.label}" needs a value. Pass --fill '${field.label}=…'.`,
  );
}

export function terminalDialogs({ yes = false, fill }: TerminalAnswers): Dialogs {
  return {
    notify: ({ title, message, text }) =>
      warn([`${title}: ${message}`, text].filter(Boolean).join("\n")),
    showProgress: () => () => undefined,
    openWindow: () => warn('Run "tabext start" to open the window.'),
    consent: (request) => askConsent(request, yes),

    async prompt({ fields }) {
      const values: [string, string][] = [];
      for (const field of fields) values.push([field.id, await valueOf(field, fill)]);
      return Object.fromEntries(values);
    },

    async confirm({ title, message, details = [], warnings = [] }) {
      const listed = [
        ...details.map((line) => `  ${line}`),
        ...warnings.map((line) => `Warning: ${line}`),
      ];
      warn([title, message, ...listed].filter(Boolean).join("\n"));
      if (yes) return { confirmed: true, checked: false };
      if (process.stdin.isTTY) {
        return { confirmed: isYes(await ask("Go on? [y/N] ")), checked: false };
      }
      warn(NO_TERMINAL);
      return { confirmed: false, checked: false };
    },

    async choosePath({ title }) {
      throw new TabextError("invalid", `${title}: name the path on the command line.`);
    },
  };
}

/** Where extensions speak and ask under a command. */
export function terminalFrontend(answers: TerminalAnswers = {}): Frontend {
  const noClipboard = "There is no display, and so no clipboard. Pass --clipboard TEXT.";
  return {
    dialogs: terminalDialogs(answers),
    async readClipboard() {
      if (answers.clipboard !== undefined) return { text: answers.clipboard };
      return withDesktop((desktop) => desktop.readClipboard(), noClipboard);
    },
    writeClipboard: (content) =>
      withDesktop((desktop) => desktop.writeClipboard(content), noClipboard),
  };
}

export interface CommandHostOptions extends TerminalAnswers, Partial<HostOptions> {
  /** Leaves it to the caller to show problems. */
  quiet?: boolean | undefined;
}

/** Under a command, a host speaks on the terminal. */
export function atTerminal(options: CommandHostOptions = {}): HostOptions {
  const frontend = terminalFrontend(options);
  return {
    frontend: () => frontend,
    onProblems: options.quiet ? undefined : printProblems,
    ...options,
  };
}
