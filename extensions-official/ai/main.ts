import { defineExtension, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { registerActions } from "./actions.ts";
import { ask, CUT_OFF_WARNING } from "./ask.ts";
import { fetchModelIds, suggestModelIds } from "./models.ts";

const QUESTION = v.object({ prompt: v.string(), system: v.optional(v.string()) });

const NO_MODELS = "The provider lists no chat models.";

/** As in `{ai: true}` or `{ai: "on", sync: false}`. */
const CODE = /^\s*(true|false|null|undefined|\d+|"[^"\s]*"|'[^'\s]*')\s*($|,\s*\w+:)/;

export default defineExtension((tabext) => {
  const { macros, commands, options } = tabext;

  macros.register("ai", async (prompt, { parts, spelling, signal }) => {
    const isCode =
      spelling === "single" && !parts.some((part) => part.isValue) && CODE.test(prompt);
    if (parts.length === 0 || isCode) return undefined;
    const { text, truncated } = await ask(tabext, { prompt: prompt.trim(), signal });
    return { text, warning: truncated ? CUT_OFF_WARNING : undefined };
  });

  commands.register("ask", async ({ input, signal }) => {
    if (!v.is(QUESTION, input)) {
      throw new TabextError("invalid", "The command ask takes { prompt, system? }, both text.");
    }
    const request = { prompt: input.prompt, system: input.system, signal };
    const { text, truncated } = await ask(tabext, request);
    return { value: { text, truncated } };
  });

  // A gateway may list no models, so only a real prompt proves the connection.
  commands.register("ai-test", async ({ signal }) => {
    const { model } = await ask(tabext, { prompt: "Reply with the one word OK.", signal });
    return { message: `Connected: ${model} answered.`, value: { model } };
  });

  commands.register("ai-models", async ({ signal }) => {
    const ids = await fetchModelIds(tabext, signal);
    return { message: ids.join("\n") || NO_MODELS, value: ids };
  });

  commands.register("fetch-models", async ({ signal }) => {
    const { length } = await fetchModelIds(tabext, signal);
    const offer = length === 1 ? "1 model" : `${length} models`;
    return { message: length > 0 ? `The Model field now offers ${offer}.` : NO_MODELS };
  });

  options.suggest("model", () => suggestModelIds(tabext));
  registerActions(tabext);
});
