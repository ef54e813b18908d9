import { defineExtension } from "@tabext/sdk";

export default defineExtension(({ macros }) => {
  macros.register("greet", (name) => `Hello, ${name || "there"}!`);
});
