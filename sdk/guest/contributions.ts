import type { CommandHandler, Commands } from "../api/commands.ts";
import { TabextError } from "../api/common.ts";
import type { MacroHandler, Macros } from "../api/macros.ts";
import type { ViewHandler, Views } from "../api/views.ts";
import type { Bridge } from "../protocol/index.ts";
import { Handlers } from "./handlers.ts";

export function createMacros(bridge: Bridge): Macros {
  const handlers = new Handlers<MacroHandler>("macro");

  bridge.handle("macros.run", ({ name, now, clipboardDenial, ...request }, signal) => {
    const argument = request.parts.map((part) => part.text).join("");
    const call = { ...request, now: new Date(now), signal };
    if (clipboardDenial !== undefined) {
      Object.defineProperty(call, "clipboard", {
        // Copying the call is no use of the clipboard.
        enumerable: false,
        get() {
          throw new TabextError("denied", clipboardDenial);
        },
      });
    }
    return handlers.get(name)(argument, call);
  });

  return {
    register: (name, handler) => handlers.add(name, handler),
    list: () => bridge.call("macros.list", undefined),
    preview: (template) => bridge.call("macros.preview", { template }),
    expandText: (text) => bridge.call("macros.expandText", { text }),
  };
}

export function createCommands(bridge: Bridge): Commands {
  const handlers = new Handlers<CommandHandler>("command");

  bridge.handle("commands.run", ({ id, ...call }, signal) => handlers.get(id)({ ...call, signal }));

  return {
    register: (id, handler) => handlers.add(id, handler),
    call: (extension, id, input, options) =>
      bridge.call("commands.call", { extension, id, input }, options?.signal),
  };
}

export function createViews(bridge: Bridge): Views {
  const handlers = new Handlers<ViewHandler>("view");

  bridge.handle("views.request", ({ id, request }) => handlers.get(id)(request));

  return {
    register: (id, handler) => ({
      ...handlers.add(id, handler),
      post: (message) => void bridge.call("views.post", { id, message }).catch(console.error),
    }),
  };
}
