import type { VNode } from "preact";
import { Modal } from "../../page/widgets.tsx";
import { counted } from "../../wording.ts";
import type { Erasure } from "../deleted-requests.ts";

export function EraseDialog(props: { erasure: Erasure; onErase(): void; onCancel(): void }): VNode {
  const { erasure, onErase, onCancel } = props;
  const { ids, rows } = erasure;
  return (
    <Modal
      title={`Erase ${counted(ids.length, "item")} for good?`}
      onCancel={onCancel}
      onSubmit={onErase}
    >
      <ul class="card remarks" tabIndex={0} aria-label="To be erased">
        {rows.map(({ title, excerpt }) => (
          <li>
            <strong>{title}</strong> <span class="muted">{excerpt}</span>
          </li>
        ))}
        {ids.length > rows.length && <li>And {counted(ids.length - rows.length, "more item")}</li>}
      </ul>
      <p class="muted">This cannot be undone.</p>
      <div class="row">
        <span class="grow" />
        <button type="button" data-first onClick={onCancel}>
          Cancel
        </button>
        <button class="danger">Erase</button>
      </div>
    </Modal>
  );
}
