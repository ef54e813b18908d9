import { decodeText, TabextError } from "@tabext/sdk";
import { openSync } from "node:fs";
import { createInterface } from "node:readline";
import { ReadStream } from "node:tty";
import { printableLine } from "../base/quoting.ts";
import type { ConsentRequest } from "../install/consent.ts";
import { os } from "../os/current.ts";

export const NO_TERMINAL =
  "This needs your consent, and there is no terminal to ask on. Add --yes to agree.";

export function isYes(answer: string): boolean {
  return /^y(es)?$/i.test(answer.trim());
}

function describeRequest(request: ConsentRequest): string {
  const { name, version, identifier, description, signature, publisher, replaces } = request;
  const permissions = request.permissions.map(
    ({ text, isNew }) => `  - ${text}${isNew ? " (new)" : ""}`,
  );
  const lines = [
    `${name} ${version} (${identifier})`,
    // Without the label, a description could pass for one of the lines below.
    description && `About:     ${description}`,
    replaces && `Replaces:  version ${replaces}`,
    `Signature: ${signature}`,
    publisher && `Publisher: ${publisher}`,
    permissions.length > 0 ? "It will be able to:" : "It asks for no permissions.",
    ...permissions,
    ...request.warnings.map((warning) => `Warning: ${warning}`),
  ];
  return lines.flatMap((line) => (line ? [printableLine(line)] : [])).join("\n");
}

/** A piped snippet takes up stdin, while the user is still at the terminal. */
function openKeyboard(): ReadStream | undefined {
  if (process.stdin.isTTY) return process.stdin;
  if (!process.stderr.isTTY || !process.stdin.readableEnded) return undefined;
  try {
    return new ReadStream(openSync(os.terminal, "r"));
  } catch {
    return undefined;
  }
}

function readLine(keyboard: ReadStream): Promise<string> {
  const lines = createInterface({ input: keyboard, terminal: false });
  return new Promise<string>((resolve) => {
    lines.once("line", resolve).once("close", () => resolve(""));
  }).finally(() => {
    lines.close();
    if (keyboard !== process.stdin) keyboard.destroy();
  });
}

/** Shows on stderr what the user is agreeing to, also under `--yes`. */
export async function askConsent(request: ConsentRequest, yes: boolean): Promise<boolean> {
  console.error(describeRequest(request));
  if (yes) return true;
  const keyboard = openKeyboard();
  if (!keyboard) throw new TabextError("denied", NO_TERMINAL);
  process.stderr.write("Do you agree? [y/N] ");
  return isYes(await readLine(keyboard));
}

/** Asks at the terminal. Ctrl+C and Ctrl+D give `cancelled`. The question may quote a stranger. */
export function ask(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise<string>((resolve, reject) => {
    terminal.question(printableLine(question), resolve);
    terminal.once("close", () => reject(new TabextError("cancelled", "It was cancelled.")));
  }).finally(() => terminal.close());
}

const LARGEST_TEXT_MB = 64;

/** `checkSize` is told how many bytes have come so far, and throws when they are too many. */
export async function readInputBytes(checkSize: (bytes: number) => void): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkTextSize(bytes: number): void {
  if (bytes <= LARGEST_TEXT_MB * 2 ** 20) return;
  throw new TabextError("limit", `The input is larger than the limit of ${LARGEST_TEXT_MB} MB.`);
}

export async function readInputText(): Promise<string> {
  return decodeText(await readInputBytes(checkTextSize));
}
