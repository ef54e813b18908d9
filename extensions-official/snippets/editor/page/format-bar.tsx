import type { ChainedCommands, Editor } from "@tiptap/core";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { Banner, Button, IconButton, Modal } from "../../page/widgets.tsx";

const MARKS = [
  ["bold", "Bold"],
  ["italic", "Italic"],
  ["underline", "Underline"],
] as const;

const SIZES = ["10px", "12px", "14px", "16px", "18px", "24px", "32px", "48px"];
const DEFAULT_COLOR = "#808080";

/** A colour input takes only `#rrggbb`, and a stored style reads as `rgb(…)`. */
function toHex(color: string | undefined): string {
  if (color?.startsWith("#")) return color;
  const channels = color?.match(/\d+/g)?.slice(0, 3);
  if (channels?.length !== 3) return DEFAULT_COLOR;
  return `#${channels.map((each) => Number(each).toString(16).padStart(2, "0")).join("")}`;
}

function LinkDialog({ editor, onClose }: { editor: Editor; onClose(): void }): VNode {
  const [address, setAddress] = useState<string>(editor.getAttributes("link")["href"] ?? "");
  const [error, setError] = useState<string>();

  function apply(): void {
    const typed = address.trim();
    const href = /^[a-z][a-z0-9+.-]*:/i.test(typed) ? typed : `https://${typed}`;
    if (typed !== "" && !editor.can().setLink({ href })) {
      return setError("Use a web address, or one that starts with mailto: or tel:.");
    }
    const chain = editor.chain().focus().extendMarkRange("link");
    const hasText = !editor.state.selection.empty || editor.isActive("link");
    const marks = [{ type: "link", attrs: { href } }];
    if (typed === "") chain.unsetLink().run();
    else if (hasText) chain.setLink({ href }).run();
    else chain.insertContent({ type: "text", text: typed, marks }).run();
    onClose();
  }

  return (
    <Modal title="Link" onCancel={onClose} onSubmit={apply}>
      <label class="field">
        <span>Address</span>
        <input
          placeholder="Leave empty to remove the link"
          value={address}
          onInput={(event) => setAddress(event.currentTarget.value)}
        />
      </label>
      <Banner tone="error" text={error} />
      <div class="row">
        <span class="grow" />
        <Button label="Cancel" onClick={onClose} />
        <button class="primary">Apply</button>
      </div>
    </Modal>
  );
}

export function FormatBar(props: { editor: Editor; onImage(file: File): void }): VNode {
  const { editor, onImage } = props;
  const [isLinking, setLinking] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const { fontSize, color } = editor.getAttributes("textStyle");
  const focused = (): ChainedCommands => editor.chain().focus();

  /** The focus stays on the menu, whose arrow keys change it too. */
  function setSize(size: string): void {
    if (size === "") editor.commands.unsetFontSize();
    else editor.commands.setFontSize(size);
  }

  function takeFile(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (file) onImage(file);
    input.value = "";
  }

  return (
    <div class="row format-bar" role="group" aria-label="Formatting">
      {MARKS.map(([mark, label]) => (
        <IconButton
          icon={mark}
          label={label}
          pressed={editor.isActive(mark)}
          onClick={() => focused().toggleMark(mark).run()}
        />
      ))}
      <select
        aria-label="Text size"
        value={SIZES.includes(fontSize) ? fontSize : ""}
        onChange={(event) => setSize(event.currentTarget.value)}
      >
        <option value="">Size</option>
        {SIZES.map((size) => (
          <option value={size}>{parseInt(size)}</option>
        ))}
      </select>
      <input
        type="color"
        title="Text colour"
        aria-label="Text colour"
        value={toHex(color)}
        onInput={(event) => editor.commands.setColor(event.currentTarget.value)}
      />
      <IconButton
        icon="link"
        label="Link"
        pressed={editor.isActive("link")}
        onClick={() => setLinking(true)}
      />
      <IconButton icon="image" label="Image" onClick={() => picker.current?.click()} />
      <IconButton
        icon="remove-formatting"
        label="Clear formatting"
        onClick={() => focused().unsetAllMarks().run()}
      />
      <input
        ref={picker}
        type="file"
        accept="image/png,image/jpeg,image/gif,image/webp"
        hidden
        onChange={(event) => takeFile(event.currentTarget)}
      />
      {isLinking && <LinkDialog editor={editor} onClose={() => setLinking(false)} />}
    </div>
  );
}
