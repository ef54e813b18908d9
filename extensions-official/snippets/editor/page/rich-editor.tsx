import { Editor } from "@tiptap/core";
import { Image } from "@tiptap/extension-image";
import { BackgroundColor, Color, FontSize, TextStyle } from "@tiptap/extension-text-style";
import { StarterKit } from "@tiptap/starter-kit";
import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useTask } from "../../page/connection.ts";
import { Banner } from "../../page/widgets.tsx";
import { type Escape, escapeRich } from "./escape.ts";
import { FormatBar } from "./format-bar.tsx";
import { sanitize, toStoredHtml } from "./rich-html.ts";

const IMAGE_TYPE = /^image\/(png|jpeg|gif|webp)$/;
const MAX_IMAGE_BYTES = 2_000_000;
const KEEP_SPACES = { preserveWhitespace: true };

const EXTENSIONS = [
  StarterKit.configure({ link: { openOnClick: false, autolink: false }, trailingNode: false }),
  TextStyle,
  Color,
  BackgroundColor,
  FontSize,
  Image.configure({ inline: true, allowBase64: true }),
];

async function insertImage(editor: Editor, file: File): Promise<void> {
  if (!IMAGE_TYPE.test(file.type)) throw new Error(`${file.name} is not a PNG, JPEG, GIF or WebP.`);
  if (file.size > MAX_IMAGE_BYTES) throw new Error(`${file.name} is larger than 2 MB.`);
  const src = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
  editor.chain().focus().setImage({ src, alt: file.name }).run();
}

function plainTextOf(editor: Editor): string {
  const { doc } = editor.state;
  const leafText = ({ type }: typeof doc): string => (type.name === "hardBreak" ? "\n" : "");
  return doc.textBetween(0, doc.content.size, "\n", leafText).replaceAll("\u00a0", " ");
}

/** Puts text at the caret. With `escape`, it first escapes what is there. */
export type InsertRich = (text: string, escape?: Escape) => void;

export function RichEditor(props: {
  html: string;
  /** Is given the way to put text at the caret. */
  insert: RefObject<InsertRich | undefined>;
  onChange(content: { html: string; expand: string }): void;
}): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const shownHtml = useRef(props.html);
  const [state, setState] = useState<{ editor: Editor }>();
  const task = useTask();

  useLayoutEffect(() => {
    function takeImage(files: FileList | undefined): boolean {
      const file = files?.[0];
      if (file) void task.run(() => insertImage(editor, file));
      return file !== undefined;
    }

    const editor: Editor = new Editor({
      element: holder.current,
      extensions: EXTENSIONS,
      content: sanitize(props.html),
      parseOptions: KEEP_SPACES,
      // What is typed stays as typed: "*a*" and "- " are no commands here.
      enableInputRules: false,
      enablePasteRules: false,
      editorProps: {
        attributes: { role: "textbox", "aria-label": "Content", "aria-multiline": "true" },
        transformPastedHTML: sanitize,
        handlePaste: (_view, { clipboardData }) =>
          !clipboardData?.getData("text/plain") && takeImage(clipboardData?.files),
        handleDrop: (_view, event) => takeImage(event.dataTransfer?.files),
      },
      onTransaction: () => setState({ editor }),
      onUpdate() {
        shownHtml.current = toStoredHtml(editor.getHTML());
        props.onChange({ html: shownHtml.current, expand: plainTextOf(editor) });
      },
    });
    props.insert.current = (text, escape) => {
      if (escape) escapeRich(editor, escape);
      editor.view.dispatch(editor.state.tr.insertText(text));
      editor.commands.focus();
    };
    setState({ editor });
    return () => {
      props.insert.current = undefined;
      editor.destroy();
    };
  }, []);

  useLayoutEffect(() => {
    if (props.html === shownHtml.current) return;
    shownHtml.current = props.html;
    const options = { emitUpdate: false, parseOptions: KEEP_SPACES };
    state?.editor.commands.setContent(sanitize(props.html), options);
  }, [props.html]);

  return (
    <>
      <div class="content rich">
        {state && (
          <FormatBar
            editor={state.editor}
            onImage={(file) => task.run(() => insertImage(state.editor, file))}
          />
        )}
        <div ref={holder} class="canvas" />
      </div>
      <Banner tone="error" text={task.error} />
    </>
  );
}
