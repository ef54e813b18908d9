import { load } from "js-yaml";
import * as v from "valibot";
import type { Include, Runner, Target } from "./target.ts";

/** A task may also be just a command, or a list of them. */
const Task = v.fallback(
  v.object({
    desc: v.fallback(v.optional(v.string()), undefined),
    internal: v.optional(v.unknown()),
  }),
  {},
);
const Taskfile = v.fallback(v.object({ tasks: v.record(v.string(), Task) }), { tasks: {} });

const Included = v.object({
  taskfile: v.string(),
  internal: v.optional(v.boolean()),
  flatten: v.optional(v.boolean()),
  excludes: v.optional(v.array(v.string())),
});
const Includes = v.fallback(v.object({ includes: v.record(v.string(), v.unknown()) }), {
  includes: {},
});

const FILE_NAMES = [/^taskfile\.ya?ml$/i, /^taskfile\.dist\.ya?ml$/i];
/** A path with a variable, or a remote file. */
const NOT_A_PATH = /\{\{|\$|:\/\//;

/** The tasks of a Taskfile that can be called from outside. */
export function taskfileTasks(text: string): Target[] {
  const { tasks } = v.parse(Taskfile, load(text, { json: true }));
  return Object.entries(tasks)
    .filter(([, task]) => task.internal !== true)
    .map(([name, task]) => ({ name, description: task.desc }));
}

function taskfileIncludes(text: string): Include[] {
  const { includes } = v.parse(Includes, load(text, { json: true }));
  return Object.entries(includes).flatMap(([namespace, written]) => {
    const include = typeof written === "string" ? { taskfile: written } : written;
    if (!v.is(Included, include) || include.internal || NOT_A_PATH.test(include.taskfile))
      return [];
    const prefix = include.flatten ? "" : `${namespace}:`;
    return { paths: [include.taskfile], prefix, excluded: include.excludes };
  });
}

export const TASK: Runner = {
  command: "task",
  fileNames: FILE_NAMES,
  includedNames: FILE_NAMES,
  includesFrom: "file",
  targets: taskfileTasks,
  includes: taskfileIncludes,
};
