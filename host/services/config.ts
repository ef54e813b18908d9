import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { Configuration } from "../config/configuration.ts";
import { changesNetwork } from "../config/network-edits.ts";
import type { Projects } from "../config/projects.ts";
import type { ProjectTrust } from "../contributions/project-trust.ts";
import { JsonValue, list, Message, Name, Severity } from "../extensions/from-extension.ts";
import type { Problems } from "../extensions/problems.ts";
import type { Registry } from "../extensions/registry.ts";
import { sdkPath } from "../os/paths.ts";
import { requirePermission } from "../permissions/require.ts";
import type { ServiceTable } from "./table.ts";

/** Finding a line costs a pass over the file, and no more than these are listed. */
const MOST_LOCATED = 100;
const MOST_EDITS = 50_000;

const Path = list(v.union([v.string(), v.pipe(v.number(), v.integer(), v.minValue(0))]), 20);
const EditSchema = v.object({
  path: Path,
  value: v.optional(JsonValue),
  text: v.optional(v.string()),
});
const ProblemSchema = v.object({
  layer: v.picklist(["user", "project"]),
  path: Path,
  severity: Severity,
  message: Message,
});

interface ConfigParts {
  configuration: Configuration;
  projects: Projects;
  trust: ProjectTrust;
  problems: Problems;
  registry: Registry;
}

export function addConfigServices(table: ServiceTable, parts: ConfigParts): void {
  const { configuration, projects, trust, problems, registry } = parts;

  table.add("config.get", v.object({ key: Name }), ({ key }, { extension }) => {
    requirePermission(extension, `config:${key}`);
    const { user } = configuration;
    const userFile = {
      path: sdkPath(user.path),
      exists: user.exists,
      broken: user.problems.length > 0,
    };
    return { user: user.get(key), project: configuration.file("project")?.get(key), userFile };
  });

  table.add("config.getText", v.object({ key: Name }), async ({ key }, { extension }) => {
    requirePermission(extension, `config:${key}`);
    await configuration.reload();
    return configuration.user.textOf(key);
  });

  table.add("config.settings", v.undefined(), async () => {
    // An extension that was just installed must find its own settings.
    await configuration.settled();
    return { ...configuration.settings };
  });

  table.add(
    "config.edit",
    v.object({ edits: list(EditSchema, MOST_EDITS) }),
    ({ edits }, { extension }) => {
      const keys = new Set(edits.map(({ path }) => path[0]));
      for (const key of keys) requirePermission(extension, `config:${key}`);
      // A proxy is asked whatever the permissions say, and reads all plain HTTP.
      const settings = configuration.user.get("settings");
      if (edits.some((edit) => changesNetwork(edit, settings))) {
        throw new TabextError("denied", "Only the user can change the proxy.");
      }
      return configuration.edit(edits);
    },
  );

  table.add(
    "config.report",
    v.object({ key: Name, problems: v.array(ProblemSchema) }),
    (params, { extension }) => {
      requirePermission(extension, `config:${params.key}`);
      const located = params.problems.map(({ layer, path, severity, message }, index) => {
        const place = index < MOST_LOCATED ? configuration.file(layer)?.placeOf(path) : undefined;
        return { severity, message, ...place };
      });
      problems.set(registry.get(extension.identifier).owner, `config ${params.key}`, located);
    },
  );

  table.add("projects.current", v.undefined(), (_params, { extension }) => {
    requirePermission(extension, "files:read:$PROJECT");
    const { current } = projects;
    return current && { ...current, root: sdkPath(current.root) };
  });

  table.add(
    "projects.checkTrust",
    v.object({ commands: list(Message, 1000) }),
    ({ commands }, { extension }) => {
      requirePermission(extension, "files:read:$PROJECT");
      return commands.map((command) => trust.checkCommand(command));
    },
  );
}
