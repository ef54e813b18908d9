import type { ConfigPath, Problem } from "@tabext/sdk";
import { PackageError } from "../package-error.ts";
import type { Reporter } from "./document.ts";
import type { NormalizedConfig } from "./normalize.ts";

/** A config with thousands of faults is told of the first ones. */
const MAX_PROBLEMS = 100;
/** A message quotes values, and those can be any length. */
const MAX_MESSAGE_LENGTH = 600;

function shorten(message: string): string {
  const half = MAX_MESSAGE_LENGTH / 2;
  return message.length > MAX_MESSAGE_LENGTH
    ? `${message.slice(0, half)}…${message.slice(-half)}`
    : message;
}

/** Collects the problems of one config file, each with its line. */
export class Report implements Reporter {
  readonly problems: Problem[] = [];
  readonly #file: string;
  readonly #config: NormalizedConfig;

  constructor(file: string, config: NormalizedConfig) {
    this.#file = file;
    this.#config = config;
    const repeats = config.repeatedKeys.slice(0, MAX_PROBLEMS);
    this.problems.push(...repeats.map((problem) => ({ ...problem, file })));
  }

  readonly warn = (path: ConfigPath, message: string): void => this.#add("warning", path, message);

  /** One entry is left out, and the rest loads. */
  readonly skip = (path: ConfigPath, message: string): void => this.#add("error", path, message);

  readonly fail = (path: ConfigPath, message: string): never => {
    throw new PackageError([this.#problem("error", path, message)]);
  };

  /** A value's name for a sentence, such as `"views[0].title"`. */
  nameOf(path: ConfigPath): string {
    if (path.length === 0) return "The config";
    const steps = this.#config.writtenPath(path);
    const parts = steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
    return `"${parts.join("").slice(1)}"`;
  }

  #add(severity: Problem["severity"], path: ConfigPath, message: string): void {
    const count = this.problems.length;
    if (count < MAX_PROBLEMS) this.problems.push(this.#problem(severity, path, message));
    if (count === MAX_PROBLEMS) {
      this.problems.push({ severity, file: this.#file, message: "More problems are not shown." });
    }
  }

  #problem(severity: Problem["severity"], path: ConfigPath, message: string): Problem {
    return {
      severity,
      file: this.#file,
      line: this.#config.lineOf(path),
      message: shorten(message),
    };
  }
}
