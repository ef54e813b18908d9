import type { Json, JsonObject } from "@tabext/sdk";
import { nameOfEntry, pairEntries } from "../config/config-edits.ts";
import type { PortableConfig } from "../config/portable-config.ts";
import { appNames } from "../config/read-config.ts";
import { deletedCopyOf, describeFields } from "../config/removed-snippets.ts";
import {
  commentsOf,
  listOf,
  membersOf,
  splitText,
  type Written,
  type WrittenEntry,
} from "../config/written.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { changedFields, isList, isObject, isSame } from "../storage/json.ts";
import { quoted } from "../wording.ts";
import { type Change, orderChange, snippetSubject, verbFor, withoutNames } from "./change.ts";

export interface ConfigChanges {
  changes: Change[];
  /** What leaves the file, as it is kept in Recently Deleted. */
  removed: Snippet[];
}

/** The entry of `app_snippets` that a list of snippets stands in. */
interface Group {
  apps: readonly string[];
  /** What would be lost with the group. */
  extras: readonly string[];
}

type Pair = [before: WrittenEntry | undefined, after: Json | undefined];

const FILE = "config.json";

const fieldsOf = (entry: Json): JsonObject => (isObject(entry) ? entry : { value: entry });
const placeOf = (group?: Group): string => (group ? `${FILE}, for ${group.apps[0]}` : FILE);

/** Pairs the entries of a list, and notes if those that stay change their order. */
function pairUp(
  found: ConfigChanges,
  present: Written,
  wanted: Json | undefined,
  what: string,
): Pair[] {
  const { entries } = listOf(present);
  const values = isList(wanted) ? wanted : [];
  const partners = pairEntries(values, entries);
  const staying = new Set(partners);
  const was = entries.filter((entry) => staying.has(entry));
  const is = partners.filter((entry) => entry !== undefined);
  if (was.some((entry, index) => entry !== is[index])) {
    const namesOf = (list: WrittenEntry[]): string[] =>
      list.map(({ value }) => nameOfEntry(value) ?? "?");
    found.changes.push({ ...orderChange(what, namesOf(was), namesOf(is)), place: FILE });
  }
  const going = entries.filter((entry) => !staying.has(entry));
  return [
    ...values.map((value, index): Pair => [partners[index], value]),
    ...going.map((entry): Pair => [entry, undefined]),
  ];
}

function compareEntry(found: ConfigChanges, [before, after]: Pair, group?: Group): void {
  if (isSame(before?.value, after)) return;
  const fields = fieldsOf(before ? before.value : (after ?? null));
  const name = nameOfEntry(fields);
  const subject = name === undefined ? "a faulty entry" : snippetSubject(name, fields["label"]);
  const place = placeOf(group);
  if (!before) {
    found.changes.push({ verb: "Add", subject, place, after: withoutNames(fields) });
  } else if (after !== undefined) {
    found.changes.push({ verb: "Change", subject, place, before: fields, after: fieldsOf(after) });
  } else {
    const way = `${place}, to Recently Deleted`;
    found.changes.push({ verb: "Remove", subject, place: way, before: withoutNames(fields) });
    const extras = [...commentsOf(before), ...(group?.extras ?? [])];
    found.removed.push(deletedCopyOf(before.value, group?.apps, extras));
  }
}

/** A group's comments and fields, apart from its names and its snippets. */
function extrasOfGroup(group: WrittenEntry): string[] {
  const { bundle_id: _id, app_name: _name, snippets: _snippets, ...own } = fieldsOf(group.value);
  const { entries, tail } = splitText(group.text);
  const comments = [group, ...entries].flatMap(({ above, beside }) => [...above, ...beside]);
  return [...comments, ...tail, ...describeFields(own)];
}

function compareGroup(found: ConfigChanges, [before, after]: Pair): void {
  const apps = appNames(before ? before.value : after);
  const [name] = apps;
  if (name === undefined) return compareEntry(found, [before, after]);

  const [was, is] = [before?.value, after].map((group) =>
    isObject(group) ? { ...group, snippets: undefined } : undefined,
  );
  if (!isSame(was, is)) {
    const subject = `app ${quoted(name)}`;
    found.changes.push({ verb: verbFor(was, is), subject, place: FILE, before: was, after: is });
  }
  const extras = before && after === undefined ? extrasOfGroup(before) : [];
  const present = membersOf({ value: before?.value, text: before?.text })("snippets");
  const wanted = isObject(after) ? after["snippets"] : undefined;
  for (const pair of pairUp(found, present, wanted, `the snippets for ${name}`)) {
    compareEntry(found, pair, { apps, extras });
  }
}

function settingChanges(before: JsonObject, after: JsonObject): Change[] {
  return changedFields(before, after).map((name) => {
    const [was, is] = [before[name], after[name]].map((value) =>
      value === undefined ? undefined : fieldsOf(value),
    );
    const subject = `setting ${quoted(name)}`;
    return { verb: verbFor(was, is), subject, place: FILE, before: was, after: is };
  });
}

/** `written` gives a key of `present` along with its text. */
export function configChanges(
  present: PortableConfig,
  wanted: PortableConfig,
  written: (key: keyof PortableConfig) => Written,
): ConfigChanges {
  const topLevel = ({ trigger, providers }: PortableConfig): JsonObject => ({ trigger, providers });
  const changes = [
    ...settingChanges(topLevel(present), topLevel(wanted)),
    ...settingChanges(present.settings, wanted.settings),
  ];
  const found: ConfigChanges = { changes, removed: [] };
  for (const pair of pairUp(found, written("snippets"), wanted.snippets, "the snippets")) {
    compareEntry(found, pair);
  }
  for (const pair of pairUp(found, written("app_snippets"), wanted.app_snippets, "the apps")) {
    compareGroup(found, pair);
  }
  return found;
}
