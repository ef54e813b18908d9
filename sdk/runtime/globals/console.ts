const MAX_LINE_LENGTH = 8000;
const MAX_LINES_PER_SECOND = 200;

function asJson(_key: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  if (value instanceof Error || value instanceof RegExp) return String(value);
  return typeof value === "bigint" ? `${value}n` : value;
}

function show(value: unknown): string {
  if (value instanceof Error) return value.stack ?? String(value);
  if (typeof value !== "object") return String(value);
  try {
    return JSON.stringify(value, asJson);
  } catch {
    return "[an object that refers to itself]";
  }
}

function format([first, ...rest]: unknown[]): string {
  const fill = (mark: string): string => (rest.length > 0 ? show(rest.shift()) : mark);
  const head = typeof first === "string" ? first.replace(/%[sdifoO]/g, fill) : show(first);
  const line = [head, ...rest.map(show)].join(" ");
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
}

/** The levels are `debug`, `info`, `warn` and `error`. */
export function createConsole(write: (level: string, text: string) => void): object {
  let secondStartedAt = 0;
  let lineCount = 0;

  function log(level: string, values: unknown[]): void {
    if (Math.abs(Date.now() - secondStartedAt) >= 1000) {
      secondStartedAt = Date.now();
      lineCount = 0;
    }
    lineCount++;
    if (lineCount <= MAX_LINES_PER_SECOND) write(level, values.length > 0 ? format(values) : "");
    if (lineCount === MAX_LINES_PER_SECOND + 1) {
      write("warn", `Lines past ${MAX_LINES_PER_SECOND} a second are dropped.`);
    }
  }

  const at = (level: string) => {
    return (...values: unknown[]) => log(level, values);
  };
  // V8's own console has every method, and prints nothing.
  return {
    ...globalThis.console,
    debug: at("debug"),
    trace: at("debug"),
    log: at("info"),
    info: at("info"),
    dir: at("info"),
    table: at("info"),
    warn: at("warn"),
    error: at("error"),
    assert(condition: unknown, ...values: unknown[]): void {
      if (!condition) log("error", ["Assertion failed", ...values]);
    },
  };
}
