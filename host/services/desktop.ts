import * as v from "valibot";
import { isFileUrl } from "../base/urls.ts";
import type { Extension } from "../extensions/extension.ts";
import { list, Name, RichTextValue } from "../extensions/from-extension.ts";
import { requirePermission } from "../permissions/require.ts";
import type { ServiceTable } from "./table.ts";

const Text = v.object({ text: v.string() });

function holding(permission: string, extension: Extension): Extension {
  requirePermission(extension, permission);
  return extension;
}

export function addDesktopServices(table: ServiceTable): void {
  table.add("clipboard.read", v.undefined(), (_params, { extension }) =>
    holding("clipboard", extension).frontend().readClipboard(),
  );
  table.add("clipboard.write", RichTextValue, (content, { extension }) =>
    holding("clipboard", extension).frontend().writeClipboard(content),
  );
  table.add("desktop.paste", RichTextValue, (content, { extension }) =>
    extension.effects().paste(content),
  );
  table.add("desktop.show", Text, ({ text }, { extension }) => extension.effects().show(text));
  table.add("desktop.open", v.object({ url: v.string() }), ({ url }, { extension }) =>
    (isFileUrl(url) ? holding("programs:*", extension) : extension).effects().open(url),
  );
  table.add(
    "desktop.pressKeys",
    v.object({ combos: list(Name, 1000) }),
    ({ combos }, { extension }) => holding("keys", extension).effects().pressKeys(combos),
  );
  table.add("desktop.readField", v.undefined(), (_params, { extension }) =>
    holding("field", extension).effects().readField(),
  );
  table.add("desktop.replaceField", Text, ({ text }, { extension }) =>
    holding("field", extension).effects().replaceField(text),
  );
}
