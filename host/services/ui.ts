import * as v from "valibot";
import type { PopupPlacements } from "../contributions/popup-placements.ts";
import type { Views } from "../contributions/views.ts";
import type { WindowPage } from "../extensions/dialogs.ts";
import {
  FieldValue,
  JsonValue,
  list,
  Message,
  Name,
  Severity,
} from "../extensions/from-extension.ts";
import type { Problems } from "../extensions/problems.ts";
import type { ServiceTable } from "./table.ts";

const lines = v.optional(list(Message, 10_000));
const position = v.optional(v.pipe(v.number(), v.integer()));

const QuestionSchema = v.object({
  title: Message,
  message: v.optional(Message),
  details: lines,
  warnings: lines,
  comparison: v.optional(v.object({ before: v.string(), after: v.string() })),
  confirm: v.optional(Name),
  checkbox: v.optional(Name),
});

const ProblemSchema = v.object({
  severity: Severity,
  message: Message,
  file: v.optional(Message),
  line: position,
  column: position,
});

const PlacementSchema = v.object({ apps: v.array(v.string()), position: v.string() });

function pageOf(extension: string, page: { view: string } | "options" | undefined): WindowPage {
  if (page === undefined) return { page: "home" };
  return page === "options"
    ? { page: "extensions", extension }
    : { page: "view", extension, view: page.view };
}

export function addUiServices(
  table: ServiceTable,
  {
    problems,
    views,
    placements,
  }: { problems: Problems; views: Views; placements: PopupPlacements },
): void {
  table.add(
    "ui.notify",
    v.object({ message: Message, severity: v.picklist(["info", "success", "warning", "error"]) }),
    (notice, { extension }) =>
      extension.frontend().dialogs.notify({ ...notice, title: extension.owner.from }),
  );

  table.add(
    "ui.prompt",
    v.object({ title: Message, fields: list(v.object({ ...FieldValue.entries, id: Name }), 100) }),
    (form, { extension, signal }) =>
      extension.dialogs().prompt({ ...form, from: extension.owner.from }, signal),
  );

  table.add("ui.confirm", QuestionSchema, (question, { extension }) =>
    extension.dialogs().confirm({ ...question, from: extension.owner.from }),
  );

  table.add(
    "ui.openWindow",
    v.object({ page: v.optional(v.union([v.literal("options"), v.object({ view: Name })])) }),
    ({ page }, { extension }) => extension.dialogs().openWindow(pageOf(extension.identifier, page)),
  );

  table.add("ui.openPalette", v.undefined(), (_params, { extension }) =>
    extension.effects().openPalette(),
  );

  table.add(
    "ui.placePopup",
    v.object({ placements: list(PlacementSchema, 10_000) }),
    (params, { extension }) => placements.set(extension.identifier, params.placements),
  );

  table.add(
    "ui.setProblems",
    v.object({ group: Name, problems: v.array(ProblemSchema) }),
    (params, { extension }) =>
      problems.set(extension.owner, `own ${params.group}`, params.problems),
  );

  table.add(
    "views.post",
    v.object({ id: Name, message: JsonValue }),
    ({ id, message }, { extension }) =>
      views.posted.emit({ extension: extension.identifier, view: id, message }),
  );
}
