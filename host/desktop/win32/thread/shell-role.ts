import koffi from "koffi";
import { dll } from "../../../os/win32/dll.ts";
import type { PathRequest } from "../../ui.ts";
import {
  APARTMENT,
  createObject,
  endCom,
  freeTaskMemory,
  guid,
  method,
  objectFrom,
  startCom,
  withObjects,
} from "../native/com.ts";
import { output } from "../native/memory.ts";
import { hasClassValue } from "../native/registry.ts";
import { getForegroundWindow } from "../native/user32.ts";
import type { ShellCalls } from "../protocol.ts";
import type { ThreadRole } from "./role.ts";

const SHOW_NORMALLY = 1;
/** Up to this, what `ShellExecute` gives is the number of an error. */
const LAST_ERROR = 32;
const OPTION = { keepWorkingFolder: 0x8, folders: 0x20, onlyRealFiles: 0x40, mustExist: 0x1000 };
const FILE_SYSTEM_PATH = 0x8005_8000;
const FILE_OPEN_DIALOG = guid("dc1c5a9c-e88a-4dde-a5a1-60f82a20aef7");
const IFILE_DIALOG = guid("42f85136-db7e-439c-85f1-e4075d135fc8");

const shellExecute = dll("shell32")(
  "intptr ShellExecuteW(intptr owner, str16 verb, str16 target, str16 args, str16 folder, int show)",
);
const DIALOG = {
  show: method(3, "intptr owner"),
  setOptions: method(9, "uint options"),
  setTitle: method(17, "str16 title"),
  getResult: method(20, "_Out_ void **item"),
};
const getDisplayName = method(5, "uint form, _Out_ void **name");

/** Windows would take anything else, such as `C:`, for the start of a program's path. */
function isUrlScheme(scheme: string): boolean {
  return /^(https?|file)$/i.test(scheme) || hasClassValue(scheme, "URL Protocol");
}

function choosePath({ title, type }: PathRequest): string | undefined {
  const dialog = createObject(FILE_OPEN_DIALOG, IFILE_DIALOG);
  if (!dialog) throw new Error("Windows has no dialog for choosing a file.");
  const { keepWorkingFolder, folders, onlyRealFiles, mustExist } = OPTION;
  DIALOG.setOptions(
    dialog,
    keepWorkingFolder | onlyRealFiles | mustExist | (type === "folder" ? folders : 0),
  );
  DIALOG.setTitle(dialog, title);
  // With no owner it would open behind the window that asked for it.
  if (!DIALOG.show(dialog, getForegroundWindow())) return undefined;
  const item = objectFrom((place) => DIALOG.getResult(dialog, place));
  const name = item && output<bigint>((place) => getDisplayName(item, FILE_SYSTEM_PATH, place));
  if (!name) return undefined;
  const path = koffi.decode.string16(name);
  freeTaskMemory(name);
  return path;
}

export function shellRole(): ThreadRole<ShellCalls> {
  startCom(APARTMENT.single);
  return {
    calls: {
      open: ({ scheme, target }) =>
        isUrlScheme(scheme) &&
        shellExecute(0, "open", target, null, null, SHOW_NORMALLY) > LAST_ERROR,
      choosePath: (request) => withObjects(() => choosePath(request)),
    },
    finish: () => endCom(),
  };
}
