import type { ConfigPath } from "@tabext/sdk";
import type { PackageFiles } from "../../../signing/files.ts";
import type { PackageFormat } from "../snippet/marker.ts";

/** Tells of a fault at a path of normalised keys, which becomes a file and a line. */
export interface Reporter {
  /** The package loads, but something in it may surprise. */
  warn(path: ConfigPath, message: string): void;
  /** The package does not load. */
  fail(path: ConfigPath, message: string): never;
}

/** What is known of a package by the time its actions are read. */
export interface ReadContext extends Reporter {
  format: PackageFormat;
  name: string;
  identifier: string;
  main: string | undefined;
  files: PackageFiles;
}
