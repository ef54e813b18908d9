/** What each folder may import, beside itself and libraries. See docs/architecture.md. */
const LAYERS = {
  sdk: { code: [] },
  signing: { code: [] },
};

const anyOf = (folders) => `^(${[...folders, "node_modules", ".*/node_modules"].join("|")})(/|$)`;

const layerRules = Object.entries(LAYERS).flatMap(([folder, { code, types = [] }]) => [
  {
    name: `${folder}: imports`,
    from: { path: `^${folder}/` },
    to: { pathNot: anyOf([folder, ...code, ...types]), dependencyTypesNot: ["core"] },
  },
  ...types.map((other) => ({
    name: `${folder}: only types from ${other}`,
    from: { path: `^${folder}/` },
    to: { path: `^${other}`, pathNot: anyOf(code), dependencyTypesNot: ["type-only"] },
  })),
]);

const otherRules = [
  {
    name: "an extension imports only its own files, the public SDK and libraries",
    from: { path: "^(extensions-[a-z]+/[^/]+)/" },
    to: { pathNot: ["^$1/", "^sdk/(view/|testing/)?index\\.ts$", "node_modules/"] },
  },
  {
    name: "the engine does no I/O",
    from: { path: "^host/engine/" },
    to: { dependencyTypes: ["core"] },
  },
  {
    name: "no cycles",
    from: {},
    to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
  },
];

module.exports = {
  forbidden: [...layerRules, ...otherRules].map((rule) => ({ severity: "error", ...rule })),
  options: {
    doNotFollow: { path: "node_modules" },
    // GJS resolves these itself.
    exclude: { path: "^(gi://|system$|cairo$)" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
      mainFields: ["module", "main", "types"],
    },
  },
};
