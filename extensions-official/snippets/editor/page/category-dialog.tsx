import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { COLORS } from "../../library/library.ts";
import { useTask } from "../../page/connection.ts";
import { Banner, Button, Modal } from "../../page/widgets.tsx";
import type { CategoryDraft } from "../editor-requests.ts";
import { ask } from "./ask.ts";

export function CategoryDialog(props: {
  category: CategoryDraft;
  onClose(): void;
  onSaved?(id: string): void;
}): VNode {
  const { category, onClose, onSaved } = props;
  const { id } = category;
  const [name, setName] = useState(category.name);
  const [color, setColor] = useState(category.color);
  const task = useTask();

  async function closeAfter(work: () => Promise<void>): Promise<void> {
    if (await task.run(work)) onClose();
  }

  async function save(): Promise<void> {
    const savedId = await ask("saveCategory", { id, name, color });
    onSaved?.(savedId);
  }

  return (
    <Modal
      title={id ? "Edit category" : "New category"}
      onCancel={onClose}
      onSubmit={() => closeAfter(save)}
    >
      <label class="field">
        <span>Name</span>
        <input value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      <div class="field">
        <span id="colour-title">Colour</span>
        <div class="row" role="radiogroup" aria-labelledby="colour-title">
          {Object.entries(COLORS).map(([label, value]) => (
            <input
              type="radio"
              class="swatch"
              name="colour"
              title={label}
              aria-label={label}
              style={{ color: value }}
              checked={value === color}
              onChange={() => setColor(value)}
            />
          ))}
        </div>
      </div>
      {id && <p class="muted">Deleting it moves its snippets to Recently Deleted too.</p>}
      <Banner tone="error" text={task.error} />
      <div class="row">
        {id && (
          <Button
            label="Delete category"
            class="danger"
            onClick={() => closeAfter(() => ask("deleteCategory", id))}
          />
        )}
        <span class="grow" />
        <Button label="Cancel" onClick={onClose} />
        <button class="primary">{id ? "Save" : "Create"}</button>
      </div>
    </Modal>
  );
}
