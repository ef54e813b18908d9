import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { view } from "../../page/connection.ts";
import { Button, Modal } from "../../page/widgets.tsx";

/** Resolves to whether the draft was saved. */
type Save = () => Promise<boolean>;

export const BEFORE_DELETING = "If you save them, they go to Recently Deleted with it.";

export interface UnsavedGuard {
  /** Names the way to save the open draft, or `undefined` when it has no edits. */
  track(save: Save | undefined): void;
  hasEdits(): boolean;
  /** Runs `action` at once, or after asking what becomes of unsaved edits. */
  leave(action: () => void, remark?: string): void;
  dialog: VNode | undefined;
}

export function useUnsavedGuard(): UnsavedGuard {
  const save = useRef<Save | undefined>(undefined);
  const [waiting, setWaiting] = useState<{ action(): void; remark: string | undefined }>();
  useEffect(() => view.onSave(() => void save.current?.()).dispose, []);

  function track(next: Save | undefined): void {
    if (Boolean(next) !== Boolean(save.current)) view.setDirty(Boolean(next));
    save.current = next;
  }

  function leave(action: () => void, remark?: string): void {
    if (save.current) setWaiting({ action, remark });
    else action();
  }

  async function answer(choice: "save" | "discard" | "stay"): Promise<void> {
    setWaiting(undefined);
    const mayLeave = choice === "save" ? await save.current?.() : choice === "discard";
    if (mayLeave !== false) waiting?.action();
  }

  const dialog = waiting && (
    <Modal
      title="Save your changes?"
      onCancel={() => answer("stay")}
      onSubmit={() => answer("save")}
    >
      <p class="muted">This snippet has unsaved edits. {waiting.remark}</p>
      <div class="row">
        <Button label="Discard" class="danger" onClick={() => answer("discard")} />
        <span class="grow" />
        <Button label="Keep editing" onClick={() => answer("stay")} />
        <button class="primary" data-first>
          Save
        </button>
      </div>
    </Modal>
  );
  return { track, hasEdits: () => save.current !== undefined, leave, dialog };
}
