import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const sdk = fileURLToPath(new URL("./sdk", import.meta.url));

export default defineConfig({
  cacheDir: ".build/cache/vite",
  resolve: {
    alias: [
      { find: /^@tabext\/sdk$/, replacement: `${sdk}/index.ts` },
      { find: /^@tabext\/sdk\/(.+)$/, replacement: `${sdk}/$1/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/systems"],
    env: { TABEXT_HEADLESS: "1" },
    // These are ceilings for a busy machine. No test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 25 } },
    maxWorkers: 2,
  },
});
