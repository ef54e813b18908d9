import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useAnswer, useTask } from "../../page/connection.ts";
import { Banner, Button, Modal } from "../../page/widgets.tsx";
import { counted } from "../../wording.ts";
import type { Found, Imported, Remark } from "../imports.ts";
import { ask } from "./ask.ts";

function Remarks({ title, remarks }: { title: string; remarks: Remark[] }): VNode | null {
  if (remarks.length === 0) return null;
  return (
    <>
      <h3>
        {title} ({remarks.length.toLocaleString()})
      </h3>
      <ul class="card remarks" tabIndex={0} aria-label={title}>
        {remarks.map(({ name, reason }) => (
          <li>
            <code>{name}</code> <span class="muted">{reason}</span>
          </li>
        ))}
      </ul>
    </>
  );
}

function ImportReport({ report, onClose }: { report: Imported; onClose(): void }): VNode {
  const { imported, skipped, warnings } = report;
  return (
    <Modal title={`Imported ${counted(imported, "snippet")}`} onCancel={onClose} onSubmit={onClose}>
      <Remarks title="Not imported" remarks={skipped} />
      <Remarks title="Imported, but they behave differently" remarks={warnings} />
      <div class="row">
        <span class="grow" />
        <button class="primary" data-first>
          Done
        </button>
      </div>
    </Modal>
  );
}

function describeFound(found: readonly Found[]): string | undefined {
  if (found.length === 0) return undefined;
  const apps = new Intl.ListFormat("en-GB").format(new Set(found.map(({ name }) => name)));
  return `Found snippets of ${apps} on this computer.`;
}

/** The offer of a first run, the import of a chosen file, and the report on either. */
export function useImport(): { content: VNode; choose(): void } {
  const { value: found = [] } = useAnswer(() => ask("findImports"), []);
  const [isOffered, setOffered] = useState(true);
  const [report, setReport] = useState<Imported | null>(null);
  const task = useTask();

  async function withdrawOffer(): Promise<void> {
    setOffered(false);
    await ask("dismiss", "imports");
  }

  async function importFound(): Promise<void> {
    const paths = found.map(({ path }) => path);
    setReport(await ask("import", paths));
    await withdrawOffer();
  }

  const content = (
    <>
      <Banner tone="info" text={isOffered && !task.isBusy ? describeFound(found) : undefined}>
        <Button label="No thanks" class="ghost" onClick={() => task.run(withdrawOffer)} />
        <Button label="Import them" class="primary" onClick={() => task.run(importFound)} />
      </Banner>
      <Banner tone="info" text={task.isBusy ? "Importing…" : undefined} />
      <Banner tone="error" text={task.error} />
      {report && <ImportReport report={report} onClose={() => setReport(null)} />}
    </>
  );
  return { content, choose: () => task.run(async () => setReport(await ask("import"))) };
}
