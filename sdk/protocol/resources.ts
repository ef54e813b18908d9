import type {
  FetchOptions,
  FetchResponse,
  FileEntry,
  FileInfo,
  Files,
  RunOptions,
  RunResult,
  WalkOptions,
  WatchOptions,
} from "../api/resources.ts";

type Sent<Options> = Omit<Options, "signal">;

export interface FetchRequest extends Sent<FetchOptions> {
  url: string;
}

export interface FetchedResponse extends Omit<FetchResponse, "ok" | "text" | "json" | "bytes"> {
  body: Uint8Array;
  /** Only for a body that is not UTF-8, since an isolate knows no other charsets. */
  text?: string | undefined;
}

declare module "./bridge.ts" {
  interface HostMethods {
    /** Stored values cross as JSON text. */
    "storage.get": (params: { key: string }) => string | undefined;
    "storage.set": (params: { key: string; json: string }) => void;
    "storage.delete": (params: { key: string }) => void;
    "storage.keys": (params: undefined) => string[];

    "secrets.get": (params: { key: string }) => string | undefined;
    "secrets.set": (params: { key: string; value: string }) => void;
    "secrets.delete": (params: { key: string }) => void;

    "env.get": (params: { name: string }) => string | undefined;

    "net.fetch": (params: FetchRequest) => FetchedResponse;

    /** Text is coded in the isolate, where a large file delays nobody else. */
    "files.read": (params: { path: string }) => Uint8Array;
    "files.write": (params: { path: string; content: Uint8Array }) => void;
    "files.stat": (params: { path: string }) => FileInfo | undefined;
    "files.list": (params: { path: string }) => FileEntry[];
    /** The paths are joined by NUL, since one string crosses far faster than 100,000. */
    "files.walk": (params: { path: string } & Sent<WalkOptions>) => string;
    "files.rename": (params: { from: string; to: string }) => void;
    "files.remove": (params: { path: string }) => void;
    "files.resolve": (params: { path: string }) => string;
    "files.choose": (params: Parameters<Files["choose"]>[0]) => string | undefined;
    /** A watch or a lock lasts until `files.release` names its `id`, or the isolate stops. */
    "files.watch": (params: { id: number; path: string } & WatchOptions) => void;
    "files.lock": (params: { id: number; path: string }) => void;
    "files.release": (params: { id: number }) => void;

    "programs.run": (
      params: { program: string; args: readonly string[] } & Sent<RunOptions>,
    ) => RunResult;
  }

  interface GuestMethods {
    "files.changed": (params: { id: number; paths: string[] }) => void;
  }
}
