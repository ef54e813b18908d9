import type * as Koffi from "koffi";
import { createRequire } from "node:module";

/** A handle or an address, declared as `intptr`. Null is 0. */
export type Handle = number;

export const INVALID_HANDLE: Handle = -1;
export const OWN_PROCESS: Handle = -1;

/** What crosses into C. A buffer stands for a structure, and an array for an `_Out_` value. */
export type Argument = number | bigint | string | object | null;

export type NativeFunction<Result> = (...args: Argument[]) => Result;

/**
 * Wine's entry to the kernel reads six arguments from the stack, whatever a function takes. With
 * fewer it reads past the end of koffi's stack. To Windows on x64, spare ones make no difference.
 */
const LEAST_ARGUMENTS = 6;
const PROTOTYPE = /^(.+?)\((.*)\)$/s;

let loaded: typeof Koffi | undefined;

/** Only on first use, so that every system can load the modules that declare functions. */
export function koffi(): typeof Koffi {
  return (loaded ??= createRequire(import.meta.url)("koffi"));
}

/** Adds the spare arguments to a C prototype, and to each call. */
export function padded<Result>(
  prototype: string,
  declare: (prototype: string) => NativeFunction<Result>,
): NativeFunction<Result> {
  const [, head = "", list = ""] = PROTOTYPE.exec(prototype) ?? [];
  const parameters = list === "" ? [] : list.split(",");
  const spares = Array.from({ length: LEAST_ARGUMENTS - parameters.length }, () => 0);
  let call: NativeFunction<Result> | undefined;
  return (...args) => {
    call ??= declare(`${head}(${[...parameters, ...spares.map(() => "int")].join()})`);
    return call(...args, ...spares);
  };
}

/** The wide string that starts here, up to its NUL. */
export function textAt(data: Buffer, offset = 0): string {
  return data.toString("utf16le", offset).split("\0", 1)[0] ?? "";
}

/** By its name alone, Windows would look for one of its own files in the working folder too. */
export function systemPath(name: string): string {
  return `${process.env["SystemRoot"] ?? "C:\\Windows"}\\System32\\${name}`;
}

/** Gives the way to declare a function of this system library, by its C prototype. */
export function dll(name: string): <Result = number>(prototype: string) => NativeFunction<Result> {
  const path = (): string => systemPath(`${name}.dll`);
  return (prototype) => padded(prototype, (full) => koffi().load(path()).func(full));
}

export const kernel32 = dll("kernel32");

/** Of the last call through koffi on this thread. */
export const lastError = kernel32("uint GetLastError()");
export const closeHandle = kernel32("int CloseHandle(intptr handle)");
export const openProcess = kernel32("intptr OpenProcess(uint access, int inherit, uint pid)");
