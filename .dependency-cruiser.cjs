/** The rooms of `host/`, top first, and what each may import, types included. */
const ROOMS = {
  build: "packages storage os signing .scripts",
  cli: "app tasks contributions extensions desktop install packages config storage os engine base signing",
  app: "window panels controller tasks services contributions extensions desktop install permissions packages sandbox config net storage os base",
  window:
    "panels controller tasks contributions extensions desktop install permissions packages config net storage os engine base",
  panels: "controller extensions desktop install net storage os engine base",
  controller: "tasks contributions extensions desktop install packages config os engine base",
  tasks:
    "services contributions extensions desktop install permissions packages sandbox config net storage os engine base signing",
  services: "contributions extensions permissions config net storage os base",
  contributions: "extensions permissions packages config storage os engine base",
  extensions: "install permissions packages sandbox config storage os engine base",
  desktop: "os engine base",
  install: "permissions packages storage os signing",
  permissions: "packages net os engine base",
  packages: "storage os base signing",
  sandbox: "os base",
  config: "storage os engine base",
  net: "storage os",
  storage: "os",
  os: "base",
  engine: "",
  base: "",
};

const LIBRARIES = "(^|/)node_modules/";
const SYSTEM_FOLDERS = "^host/(os|desktop)/(?!editing/|playground/|shells?/)[^/]+/";
const ORDER = [...Object.keys(ROOMS), "signing", ".scripts"];

const roomRules = Object.entries(ROOMS).map(([room, list]) => {
  const allowed = list.split(" ").filter(Boolean);
  const above = allowed.find((other) => ORDER.indexOf(other) <= ORDER.indexOf(room));
  if (above) throw new Error(`${room} may not import ${above}, which does not lie below it.`);
  return {
    name: `${room} imports only the rooms on its list`,
    from: { path: `^host/${room}/` },
    to: {
      pathNot: [`^(host/)?(${[room, "sdk", ...allowed].join("|")})/`, "^package.json$", LIBRARIES],
      dependencyTypesNot: ["core"],
    },
  };
});

const otherRules = [
  { name: "no circles", from: {}, to: { circular: true } },
  {
    name: "every file of the host is in a room",
    from: { path: "^host/", pathNot: `^host/(${Object.keys(ROOMS).join("|")})/` },
    to: {},
  },
  {
    name: "the SDK and signing import nothing else of ours",
    from: { path: "^(sdk|signing)/" },
    to: { pathNot: ["^$1/", LIBRARIES], dependencyTypesNot: ["core"] },
  },
  {
    name: "an extension imports only its own files, the public SDK and libraries",
    from: { path: "^(extensions-[a-z]+/[^/]+)/" },
    to: { pathNot: ["^$1/", "^sdk/(view/|testing/)?index\\.ts$", "^sdk/shared/", LIBRARIES] },
  },
  {
    name: "the engine does no I/O",
    from: { path: "^host/engine/" },
    to: { dependencyTypes: ["core"] },
  },
  {
    name: "a system's folder is reached only where the system is chosen",
    from: { pathNot: ["^host/(os|desktop)/current(-family)?\\.ts$", SYSTEM_FOLDERS] },
    to: { path: SYSTEM_FOLDERS },
  },
  {
    name: "what X11 and Wayland share knows neither",
    from: { path: "^host/desktop/linux/" },
    to: { path: "^host/desktop/(x11|wayland)/" },
  },
  {
    name: "PopClip's formats stay in its own folders",
    from: { pathNot: "/popclip/" },
    to: { path: "^sdk/popclip/" },
  },
];

module.exports = {
  forbidden: [...roomRules, ...otherRules].map((rule) => ({ severity: "error", ...rule })),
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
