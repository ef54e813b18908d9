import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useAnswer } from "../../page/connection.ts";
import { Banner, Button, Icon, IconButton } from "../../page/widgets.tsx";
import { CONTENT_FIELDS, type Snippet } from "../../snippet/snippet.ts";
import type { Detail, Overview } from "../editor-requests.ts";
import { ask } from "./ask.ts";
import { ContentEditor } from "./content-editor.tsx";
import { faultAttributes, FieldFault } from "./field-faults.tsx";
import { MoreOptions } from "./more-options.tsx";
import { ReadOnlySnippet } from "./snippet-view.tsx";
import { BEFORE_DELETING } from "./unsaved-guard.tsx";
import { type Draft, type DraftProps, suggestedKey, useDraft } from "./use-draft.ts";

const CLASH_DELAY_MS = 80;

interface FormProps extends DraftProps {
  overview: Overview;
  onCopy(snippet: Snippet): Promise<void>;
  onDelete(): Promise<void>;
}

function describePlace({ apps, origin }: Detail): string {
  return [origin && `In ${origin}`, apps && `Only in ${apps.join(", ")}`]
    .filter(Boolean)
    .join(" · ");
}

function describeLoss({ home, isDeleted }: Detail): string {
  if (home === "config")
    return "This snippet has left config.json. Saving keeps it in your library.";
  const what = isDeleted ? "is in Recently Deleted now" : "was erased elsewhere";
  return `This snippet ${what}. Saving brings it back.`;
}

/** Tells what has happened to the open snippet outside of this form. */
function Elsewhere(props: { draft: Draft; detail: Detail; overview: Overview }): VNode {
  const { isGone, contested } = props.draft;
  const names = Object.keys(contested);
  const others = names.filter((name) => !CONTENT_FIELDS.includes(name));
  const values = others.map((name) => {
    const category = props.overview.categories.find(({ id }) => id === contested[name]);
    const value = name === "category" ? category?.name : contested[name];
    const shownName = name === "label" ? "title" : name.replace("_", " ");
    return `the ${shownName} to ${value === undefined ? "none" : `“${value}”`}`;
  });
  const remarks = [
    isGone && describeLoss(props.detail),
    others.length < names.length && "Its text was changed elsewhere. Saving keeps that as a copy.",
    values.length > 0 && `An edit elsewhere has set ${values.join(", ")}. Saving replaces that.`,
  ];
  return <Banner tone="warning" text={remarks.filter(Boolean).join(" ")} />;
}

function EditableSnippet(props: FormProps): VNode {
  const { detail, overview, revision, guard } = props;
  const draft = useDraft(props);
  const { fields, change, isDirty, isGone, faults, task } = draft;
  const canSave = isDirty || isGone;
  const storedState = isGone ? "Deleted" : "Saved";
  const { key, abbreviation, word_boundary, follow_case, regex } = fields;
  const title = useRef<HTMLInputElement>(null);
  const isNew = detail.id === undefined;
  const category = overview.categories.find(({ id }) => id === fields.category);
  const remove = (): void => void task.run(props.onDelete);

  const firing = { key, abbreviation, word_boundary, follow_case, regex, apps: detail.apps };
  const { value: clashes } = useAnswer(
    () => ask("clashes", { id: detail.id, draft: firing }),
    [JSON.stringify(firing), detail.id, revision],
    CLASH_DELAY_MS,
  );
  useLayoutEffect(() => {
    if (isNew) title.current?.focus();
  }, []);

  return (
    <>
      <div class="stack form">
        <input
          ref={title}
          class="title-input"
          aria-label="Title"
          placeholder={key || "Title"}
          value={fields.label ?? ""}
          onInput={(event) => change({ label: event.currentTarget.value })}
        />
        <div class="columns">
          <div class="field">
            <span>
              <label for="key">Key</label>
            </span>
            <div class="prefixed">
              <code>{overview.trigger}</code>
              <input
                id="key"
                spellcheck={false}
                placeholder={suggestedKey(fields)}
                {...faultAttributes(faults, "key")}
                value={key}
                onInput={(event) => change({ key: event.currentTarget.value })}
              />
            </div>
          </div>
          <label class="field">
            <span>Abbreviation</span>
            <input
              class="code"
              spellcheck={false}
              placeholder="Optional"
              aria-describedby="clashes"
              {...faultAttributes(faults, "abbreviation")}
              value={abbreviation ?? ""}
              onInput={(event) => change({ abbreviation: event.currentTarget.value })}
            />
          </label>
          {detail.home === "library" && (
            <div class="field">
              <span>
                <label for="category">Category</label>
              </span>
              <select
                id="category"
                value={category?.id ?? ""}
                onChange={(event) => change({ category: event.currentTarget.value || undefined })}
              >
                <option value="">None</option>
                {overview.categories.map(({ id, name }) => (
                  <option value={id}>{name}</option>
                ))}
              </select>
            </div>
          )}
        </div>
        <div id="clashes" class="stack">
          <FieldFault faults={faults} name="key" />
          <FieldFault faults={faults} name="abbreviation" />
          <Banner tone="warning" text={clashes?.abbreviation} />
          <Banner tone="info" text={clashes?.key} />
        </div>
        <ContentEditor draft={draft} />
        <MoreOptions draft={draft} />
      </div>
      {!task.isBusy && <Elsewhere draft={draft} detail={detail} overview={overview} />}
      <Banner tone="error" text={task.error} />
      <div class="row footer">
        <IconButton
          icon="trash-2"
          label="Delete"
          onClick={() => guard.leave(remove, BEFORE_DELETING)}
        />
        {!isNew && (
          <IconButton
            icon="copy"
            label="Duplicate"
            onClick={() => guard.leave(() => task.run(() => props.onCopy(fields)))}
          />
        )}
        <span class="grow truncate muted">{describePlace(detail)}</span>
        <span class="muted" role="status">
          {isDirty ? "Unsaved" : !isNew && storedState}
        </span>
        <Button
          label="Save"
          class={canSave ? "primary" : ""}
          aria-disabled={!canSave}
          onClick={() => canSave && draft.save()}
        />
      </div>
    </>
  );
}

export function SnippetForm(props: FormProps): VNode {
  const { detail, overview, onCopy } = props;
  if (detail.home) return <EditableSnippet {...props} />;
  return (
    <>
      <ReadOnlySnippet snippet={detail.snippet} trigger={overview.trigger} />
      <div class="row footer">
        <Icon name="lock" />
        <span class="grow truncate muted">Read-only, from {detail.origin}</span>
        <button type="button" onClick={() => onCopy(detail.snippet)}>
          <Icon name="copy" /> Copy to my snippets
        </button>
      </div>
    </>
  );
}
