import { TabextError } from "@tabext/sdk";
import { createHash } from "node:crypto";
import { join } from "node:path";
import * as v from "valibot";
import type { Caller, Extension } from "../../extensions/extension.ts";
import { Bytes, Key, Path } from "../../extensions/from-extension.ts";
import { family } from "../../os/current-family.ts";
import { explaining } from "../../os/file-errors.ts";
import { acquireLock } from "../../os/lock.ts";
import { sdkPath } from "../../os/paths.ts";
import { FileAccess } from "../../permissions/files/access.ts";
import {
  expandPath,
  followLinksToFolder,
  type PathContext,
} from "../../permissions/files/paths.ts";
import { isState } from "../../permissions/files/state.ts";
import { atMostAtOnce, perExtension, type ServiceTable } from "../table.ts";
import * as operations from "./operations.ts";
import { PathWatcher } from "./path-watcher.ts";
import type { ScanRequest } from "./scan.ts";
import { Scanner } from "./scanner.ts";

/** Below the four threads that serve all of the host's file work. */
const MAX_OPERATIONS_AT_ONCE = 3;
const MAX_IGNORE_PATTERNS = 10_000;

const WithPath = v.object({ path: Path });
const WithId = v.object({ id: v.number(), path: Path });
const Walk = v.object({
  path: Path,
  depth: v.optional(v.pipe(v.number(), v.minValue(0))),
  ignore: v.optional(v.pipe(v.array(Key), v.maxLength(MAX_IGNORE_PATTERNS))),
  gitignore: v.optional(v.boolean()),
});
const Watch = v.object({ ...Walk.entries, id: v.number(), recursive: v.optional(v.boolean()) });
const Choose = v.object({
  title: Key,
  type: v.picklist(["file", "folder"]),
  access: v.picklist(["read", "write"]),
});

const MAX_HELD = 256;

type Release = () => void | Promise<void>;

/** One extension's watches and locks. All are released when its isolate stops. */
class Held {
  readonly #extension: Extension;
  readonly #releases = new Map<number, Release>();

  constructor(extension: Extension) {
    this.#extension = extension;
  }

  /** `signal` is that of the call that acquired it, which the isolate may not have outlived. */
  async add(id: number, signal: AbortSignal, release: Release): Promise<void> {
    if (signal.aborted || this.#releases.has(id) || this.#releases.size >= MAX_HELD) {
      await release();
      throw new TabextError("limit", `An extension may hold ${MAX_HELD} watches and locks.`);
    }
    const unsubscribe = this.#extension.onStop(() => void this.release(id));
    this.#releases.set(id, () => {
      unsubscribe();
      return release();
    });
  }

  async release(id: number): Promise<void> {
    const release = this.#releases.get(id);
    this.#releases.delete(id);
    await release?.();
  }
}

export function addFilesService(table: ServiceTable, context: PathContext): void {
  addOperations(table, context);
  addScansAndLocks(table, context);

  table.add("files.resolve", WithPath, ({ path }, { extension }) =>
    sdkPath(expandPath(path, extension, context)),
  );

  const oneDialog = atMostAtOnce(1);
  table.add("files.choose", Choose, ({ title, type, access }, caller) =>
    oneDialog(caller, async () => {
      const { extension } = caller;
      const verb = access === "write" ? "change" : "read";
      const asking = `${title} (${extension.package.manifest.name} will be able to ${verb} it)`;
      const path = await extension.dialogs().choosePath({ title: asking, type });
      if (path === undefined) return undefined;
      await extension.grant(`files:${access}:${sdkPath(path)}`, { remember: true });
      return sdkPath(path);
    }),
  );
}

function addOperations(table: ServiceTable, context: PathContext): void {
  const inTurn = atMostAtOnce(MAX_OPERATIONS_AT_ONCE);

  function operate<Result>(
    caller: Caller,
    path: string,
    work: (access: FileAccess) => Promise<Result>,
  ): Promise<Result> {
    return inTurn(caller, async () =>
      explaining(path, work(await FileAccess.of(caller.extension, context))),
    );
  }

  function reading<Result>(read: (path: string) => Promise<Result>) {
    return ({ path }: { path: string }, caller: Caller): Promise<Result> =>
      operate(caller, path, async (access) => read(await access.require(path, "read")));
  }

  const entryAt = (access: FileAccess, path: string): Promise<string> =>
    access.require(path, "write", followLinksToFolder);

  table.add("files.read", WithPath, reading(operations.readBytes));
  table.add("files.stat", WithPath, reading(operations.describeFile));
  table.add("files.list", WithPath, reading(operations.listFolder));
  table.add("files.write", v.object({ path: Path, content: Bytes }), ({ path, content }, caller) =>
    operate(caller, path, async (access) =>
      operations.writeBytes(await access.require(path, "write"), content),
    ),
  );
  table.add("files.rename", v.object({ from: Path, to: Path }), ({ from, to }, caller) =>
    operate(caller, from, async (access) =>
      operations.renameFile(await entryAt(access, from), await entryAt(access, to)),
    ),
  );
  table.add("files.remove", WithPath, ({ path }, caller) =>
    operate(caller, path, async (access) => operations.removeEntry(await entryAt(access, path))),
  );
}

function addScansAndLocks(table: ServiceTable, context: PathContext): void {
  const scannerOf = perExtension(() => new Scanner());
  const heldBy = perExtension((extension) => new Held(extension));

  async function treeAt(path: string, extension: Extension): Promise<ScanRequest> {
    const access = await FileAccess.of(extension, context);
    const root = await access.require(path, "read");
    const { state } = access.places;
    // A root that is state, and yet was allowed, is the extension's own.
    return { root, state: isState(root, state) ? undefined : state };
  }

  table.add("files.walk", Walk, async ({ path, ...options }, { extension, signal }) => {
    const request = { ...options, ...(await treeAt(path, extension)) };
    const { files } = await explaining(path, scannerOf(extension).scan(request, signal));
    return files;
  });

  table.add("files.watch", Watch, async ({ id, path, ...options }, { extension, signal }) => {
    const tree = await treeAt(path, extension);
    const asWritten = expandPath(path, extension, context);
    const watcher = new PathWatcher({ ...options, ...tree }, scannerOf(extension), (changed) => {
      const paths = changed.map((each) => sdkPath(join(asWritten, each)));
      extension.notify("files.changed", { id, paths });
    });
    await heldBy(extension).add(id, signal, () => watcher.close());
    await explaining(path, watcher.start()).catch(async (error: unknown) => {
      await heldBy(extension).release(id);
      throw error;
    });
  });

  table.add("files.lock", WithId, async ({ id, path }, { extension, signal }) => {
    const access = await FileAccess.of(extension, context);
    const real = await access.require(path, "write");
    const name = createHash("sha256").update(family.paths.fold(real));
    // Not beside the file, which may be in a folder that syncs, or that is not granted.
    const lockPath = join(context.home, "locks", name.digest("hex"));
    await heldBy(extension).add(id, signal, await acquireLock(lockPath));
  });

  table.add("files.release", v.object({ id: v.number() }), ({ id }, { extension }) =>
    heldBy(extension).release(id),
  );
}
