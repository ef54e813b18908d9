import { load } from "js-yaml";
import * as v from "valibot";
import type { Target } from "./target.ts";

/** A task may also be just a command, or a list of them. */
const Task = v.fallback(
  v.object({
    desc: v.fallback(v.optional(v.string()), undefined),
    internal: v.optional(v.unknown()),
  }),
  {},
);
const Taskfile = v.fallback(v.object({ tasks: v.record(v.string(), Task) }), { tasks: {} });

/** The tasks of a Taskfile that can be called from outside. */
export function taskfileTasks(text: string): Target[] {
  const { tasks } = v.parse(Taskfile, load(text, { json: true }));
  return Object.entries(tasks)
    .filter(([, task]) => task.internal !== true)
    .map(([name, task]) => ({ name, description: task.desc }));
}
