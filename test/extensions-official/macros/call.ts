const NOW = new Date(2026, 2, 9, 14, 5, 7, 42);

/** Calls a handler as the host would. In `written`, a one-item list stands for a nested value. */
export function callMacro(handler, written, spelling = "single") {
  const parts = [written].flat().map((part) => {
    const isValue = Array.isArray(part);
    return { text: isValue ? part[0] : part, isValue };
  });
  const signal = new AbortController().signal;
  const argument = parts.map((part) => part.text).join("");
  return handler(argument, { parts, spelling, now: NOW, preview: false, signal });
}
