import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Emitter } from "../../../base/emitter.ts";
import { MAX_DROP_BYTES } from "../../protocol/window.ts";
import { call } from "../host-link.ts";
import { Banner } from "../parts/banner.tsx";
import { useAttempt } from "./host-state.ts";

const MAX_DROP_FILES = 5000;
const TOO_MUCH = `That is more than ${MAX_DROP_BYTES / 2 ** 20} MB or ${MAX_DROP_FILES} files. Use “tabext import” or “tabext install”.`;

/** A frame keeps a drag from the page around it, so the view passes the word on. */
export const filesDraggedOverView = new Emitter();

type Found = { path: string; file: File };

async function collect(entry: FileSystemEntry, found: Found[]): Promise<void> {
  if (found.length > MAX_DROP_FILES) throw new Error(TOO_MUCH);
  if (entry.isFile) {
    const file = await new Promise<File>((...settle) =>
      (entry as FileSystemFileEntry).file(...settle),
    );
    found.push({ path: entry.fullPath.slice(1), file });
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) =>
      reader.readEntries(...settle),
    );
    if (batch.length === 0) return;
    for (const child of batch) await collect(child, found);
  }
}

function base64Of({ path, file }: Found): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(";base64,")[1] ?? "");
    reader.onerror = () => reject(new Error(`${path} cannot be read.`));
    reader.readAsDataURL(file);
  });
}

async function openFiles(
  files: readonly File[],
  folders: readonly FileSystemEntry[],
): Promise<void> {
  const found = files
    .filter((file) => !folders.some((folder) => folder.name === file.name))
    .map((file) => ({ path: file.name, file }));
  for (const folder of folders) await collect(folder, found);
  const bytes = found.reduce((sum, { file }) => sum + file.size, 0);
  if (found.length > MAX_DROP_FILES || bytes > MAX_DROP_BYTES) throw new Error(TOO_MUCH);
  const encoded = found.map(async (each) => ({ path: each.path, base64: await base64Of(each) }));
  await call("openFiles", await Promise.all(encoded));
}

/** The keyboard's way to do what a drop does. */
export function ChooseFiles({ label }: { label: string }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const { error, run } = useAttempt();
  function onChange(): void {
    if (!input.current) return;
    void run(openFiles(Array.from(input.current.files ?? []), []));
    input.current.value = "";
  }
  return (
    <>
      <input ref={input} type="file" multiple hidden onChange={onChange} />
      <button onClick={() => input.current?.click()}>
        <tabext-icon name="lucide:file-down" /> {label}
      </button>
      {error && <Banner severity="error">{error}</Banner>}
    </>
  );
}

/** Takes files that are dropped anywhere on the window. */
export function DropTarget(): VNode | null {
  const [isOver, setIsOver] = useState(false);
  const { error, run } = useAttempt();

  useLayoutEffect(() => {
    const hasFiles = (event: DragEvent): boolean =>
      event.dataTransfer?.types.includes("Files") ?? false;
    filesDraggedOverView.on(() => setIsOver(true));
    addEventListener("dragenter", (event) => hasFiles(event) && setIsOver(true));
    addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
    addEventListener("drop", (event) => {
      if (!event.dataTransfer || !hasFiles(event)) return;
      event.preventDefault();
      setIsOver(false);
      const entries = Array.from(event.dataTransfer.items, (item) => item.webkitGetAsEntry());
      const folders = entries.flatMap((entry) => (entry?.isDirectory ? [entry] : []));
      void run(openFiles(Array.from(event.dataTransfer.files), folders));
    });
  }, []);

  if (isOver) {
    return (
      <div
        class="drop-target"
        onDragLeave={() => setIsOver(false)}
        onMouseMove={() => setIsOver(false)}
      >
        <div class="empty">
          <tabext-icon name="lucide:file-down" />
          <h2>Drop to install or import</h2>
          <p>An extension, or the snippets of another app</p>
        </div>
      </div>
    );
  }
  if (!error) return null;
  return (
    <div class="drop-error banner error" role="alert">
      <span class="grow">{error}</span>
      <button onClick={() => run(Promise.resolve())}>Close</button>
    </div>
  );
}
