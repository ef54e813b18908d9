import { TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { family } from "../../os/current-family.ts";
import { buildPath, isInside, sdkPath, userConfigFolder } from "../../os/paths.ts";
import { recordUse } from "../recent-use.ts";
import { denial, type PermissionHolder } from "../require.ts";
import { isAliasOf } from "./aliases.ts";
import { type Access, findGrants, type Grant } from "./grants.ts";
import { expandPath, followLinks, followLinksToFolder, type PathContext } from "./paths.ts";
import { isState, type StatePlaces } from "./state.ts";

function findGrant(grants: readonly Grant[], path: string, access: Access): Grant | undefined {
  return grants.find(
    (grant) => isInside(path, grant.root) && (access === "read" || grant.access === "write"),
  );
}

interface Places {
  dataRoot: string;
  packageRoot: string;
  /** Tabext's built code. */
  code: string;
  state: StatePlaces;
  granted: readonly Grant[];
}

async function findPlaces(extension: PermissionHolder, context: PathContext): Promise<Places> {
  const expand = (path: string): string => expandPath(path, extension, context);
  const [dataRoot, packageRoot, code, home, config] = await Promise.all([
    followLinksToFolder(expand("$DATA")),
    followLinks(expand("$PACKAGE")),
    followLinks(buildPath()),
    followLinks(context.home),
    followLinks(join(context.home, "config.json")),
  ]);
  const filesElsewhere = [config, join(code, "cache", "local-signing.key")].filter(
    (path) => dirname(path) !== home && existsSync(path),
  );
  const granted = await findGrants(extension.permissions(), dataRoot, expand);
  return { dataRoot, packageRoot, code, state: { home, filesElsewhere }, granted };
}

/** Which paths one extension may use just now. */
export class FileAccess {
  readonly places: Places;
  /** What needs no permission. */
  readonly own: readonly Grant[];
  readonly #extension: PermissionHolder;
  readonly #context: PathContext;

  private constructor(extension: PermissionHolder, context: PathContext, places: Places) {
    this.places = places;
    this.own = [
      { root: places.packageRoot, access: "read" },
      { root: places.dataRoot, access: "write" },
    ];
    this.#extension = extension;
    this.#context = context;
  }

  static async of(extension: PermissionHolder, context: PathContext): Promise<FileAccess> {
    return new FileAccess(extension, context, await findPlaces(extension, context));
  }

  /** Gives the path to use, with links followed, or throws `denied`. */
  async require(path: string, access: Access, follow = followLinks): Promise<string> {
    const expanded = expandPath(path, this.#extension, this.#context);
    if (this.#isOnStrangeShare(expanded)) {
      throw denial(this.#extension, `files:${access}:${sdkPath(expanded)}`);
    }
    const real = await follow(expanded);
    if (findGrant(this.own, real, access)) return real;
    if (await this.#isTabexts(real, access)) {
      recordUse(this.#extension.dataFolder, `files:${access}:${sdkPath(expanded)}`, false);
      throw new TabextError("denied", `${path} is Tabext's own, and no permission reaches it.`);
    }
    const permission = findGrant(this.places.granted, real, access)?.permission;
    if (permission === undefined) {
      const why = isInside(real, expanded) ? undefined : `A link leads there from ${path}.`;
      throw denial(this.#extension, `files:${access}:${sdkPath(shorten(real))}`, why);
    }
    recordUse(this.#extension.dataFolder, permission, true);
    return real;
  }

  /** Even to follow such a path's links would call a host of the extension's choice. */
  #isOnStrangeShare(path: string): boolean {
    const share = family.paths.shareOf(path);
    if (share === undefined) return false;
    const { home, projectRoot } = this.#context;
    const grants = [...this.own, ...this.places.granted];
    const roots = grants.flatMap(({ root, written }) => [root, written]);
    const known = [...roots, home, projectRoot(), homedir(), userConfigFolder()];
    return !known.some((place) => family.paths.shareOf(place ?? "") === share);
  }

  async #isTabexts(path: string, access: Access): Promise<boolean> {
    const { state, code } = this.places;
    if (isState(path, state)) return true;
    if (await isAliasOf(path, [state.home, code, ...state.filesElsewhere])) return true;
    // Removing a link on the way to TABEXT_HOME would let another folder take its place.
    return access === "write" && (isInside(path, code) || isInside(this.#context.home, path));
  }
}

function shorten(path: string): string {
  const home = homedir();
  return home !== dirname(home) && isInside(path, home) ? `~${path.slice(home.length)}` : path;
}
