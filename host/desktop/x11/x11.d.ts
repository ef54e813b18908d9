/** The part of the `x11` package that we use. It has no typings of its own. */
declare module "x11" {
  import type { EventEmitter } from "node:events";
  import type { Socket } from "node:net";

  /** Returning true marks an error as handled. */
  export type Callback<Reply> = (error: Error | null | undefined, reply: Reply) => unknown;

  export interface Property {
    type: number;
    format: number;
    data: Buffer;
    bytesAfter: number;
  }

  export interface Pointer {
    child: number;
    rootX: number;
    rootY: number;
  }

  export interface RawInput {
    seq: number;
    time: number;
    /** The key code or the button. */
    detail: number;
    sourceId: number;
  }

  export interface XkbState {
    mods: number;
    lockedMods: number;
    group: number;
    lockedGroup: number;
  }

  export interface SelectionRequest {
    time: number;
    requestor: number;
    selection: number;
    target: number;
    property: number;
  }

  export interface OwnerChange {
    seq: number;
    selection: number;
    owner: number;
    selectionTimestamp: number;
  }

  /** `keycode` is also a button's number, and `buttons` has the modifiers too. */
  export interface DeviceEvent {
    wid: number;
    keycode: number;
    buttons: number;
    time: number;
    seq: number;
    x: number;
    y: number;
  }

  export interface FocusEvent {
    wid: number;
    mode: number;
    detail: number;
  }

  export interface Events {
    KeyPress: DeviceEvent;
    KeyRelease: DeviceEvent;
    ButtonPress: DeviceEvent;
    ButtonRelease: DeviceEvent;
    MotionNotify: DeviceEvent;
    LeaveNotify: { wid: number; mode: number };
    MapNotify: { wid: number };
    ConfigureNotify: { wid: number };
    ClientMessage: { wid: number; message_type: number; data: number[] };
    FocusIn: FocusEvent;
    FocusOut: FocusEvent;
    PropertyNotify: { wid: number; atom: number; state: number };
    SelectionRequest: SelectionRequest;
    SelectionNotify: { selection: number; target: number; property: number };
    /** XFIXES calls this `SelectionNotify` too, so the connection renames it. */
    OwnerChange: OwnerChange;
    XIRawKeyPress: RawInput;
    XIRawKeyRelease: RawInput;
    XIRawButtonPress: RawInput;
    XIRawButtonRelease: RawInput;
    XIRawTouchBegin: RawInput;
    XIHierarchyChanged: object;
    XkbStateNotify: XkbState;
    XkbEvent: { xkbType: number; deviceID: number };
  }

  interface Extension {
    majorOpcode: number;
    firstEvent: number;
  }

  export interface Extensions {
    xtest: Extension;
    xinput: Extension & {
      xi2: object | null;
      XISelectEvents(window: number, masks: { deviceId: number; mask: string[] }[]): void;
    };
    xkb: Extension & {
      SelectEvents(
        device: number,
        affect: number,
        clear: number,
        selectAll: number,
        affectMap: number,
        map: number,
      ): void;
      GetState(device: number, callback: Callback<XkbState & { deviceID: number }>): void;
      LatchLockState(
        device: number,
        affectLocks: number,
        locks: number,
        lockGroup: boolean,
        group: number,
        affectLatches: number,
        latches: number,
        latchGroup: boolean,
        groupLatch: number,
      ): void;
    };
    fixes: Extension & {
      SelectSelectionInput(window: number, selection: number, mask: number): void;
    };
    shape: Extension & {
      Rectangles(op: number, kind: number, window: number, x: 0, y: 0, parts: number[][]): void;
      Mask(op: number, kind: number, window: number, x: 0, y: 0, bitmap: number): void;
    };
    xinerama: Extension & {
      QueryScreens(
        callback: Callback<{ x: number; y: number; width: number; height: number }[]>,
      ): void;
    };
    res: Extension & {
      QueryClientIds(
        specs: { client: number; mask: number }[],
        callback: Callback<{ value: number[] }[]>,
      ): void;
    };
    record: Extension & {
      CreateContext(
        context: number,
        header: number,
        clients: number[],
        ranges: { deviceEvents: { first: number; last: number } }[],
      ): void;
    };
  }

  type WindowAttributes = Partial<
    Record<
      "backgroundPixmap" | "borderPixel" | "overrideRedirect" | "eventMask" | "colormap",
      number
    >
  >;

  export interface Screen {
    root: number;
    /** The visuals of each depth. */
    depths: Record<number, Record<number, { vid: number; class: number; red_mask: number }>>;
  }

  export interface Client extends EventEmitter {
    stream: Socket;
    seq_num: number;
    atoms: Record<string, number>;
    atom_names: Record<number, string>;
    /** By request: its parser, its callback, and whether it has many replies. */
    replies: Record<number, [(body: Buffer) => unknown, Callback<never>, boolean?]>;
    pack_stream: { put(request: Buffer): void; submit(hasReply: boolean): void; flush(): void };
    require<Name extends keyof Extensions>(name: Name, callback: Callback<Extensions[Name]>): void;
    AllocID(): number;

    InternAtom(onlyIfExists: boolean, name: string, callback: Callback<number>): void;
    GetAtomName(atom: number, callback: Callback<string>): void;
    CreateWindow(
      id: number,
      parent: number,
      x: number,
      y: number,
      width: number,
      height: number,
      borderWidth?: number,
      depth?: number,
      windowClass?: number,
      visual?: number,
      values?: WindowAttributes,
    ): void;
    ChangeWindowAttributes(window: number, values: WindowAttributes): void;
    ConfigureWindow(
      window: number,
      values: Record<"x" | "y" | "width" | "height" | "stackMode", number>,
    ): void;
    MapWindow(window: number): void;
    UnmapWindow(window: number): void;
    ClearArea(window: number, x: 0, y: 0, width: 0, height: 0, exposes: 0): void;
    CreateColormap(id: number, window: number, visual: number, allocate: 0): void;
    CreateGC(id: number, drawable: number, values: object): void;
    CreatePixmap(id: number, drawable: number, depth: number, width: number, height: number): void;
    FreePixmap(pixmap: number): void;
    QueryTree(window: number, callback: Callback<{ parent: number; children: number[] }>): void;
    GetWindowAttributes(window: number, callback: Callback<{ overrideRedirect: number }>): void;
    QueryPointer(window: number, callback: Callback<Pointer>): void;
    GetGeometry(window: number, callback: Callback<{ width: number; height: number }>): void;
    TranslateCoordinates(
      from: number,
      to: number,
      x: number,
      y: number,
      callback: Callback<{ destX: number; destY: number }>,
    ): void;
    GetPointerMapping(callback: Callback<number[]>): void;
    GetInputFocus(callback: Callback<{ focus: number }>): void;
    SetInputFocus(window: number, revertTo: number): void;
    SendClientMessage(
      to: number,
      about: number,
      type: number,
      format: 32,
      data: number[],
      mask?: number,
    ): void;
    SendEvent(to: number, propagate: 0, mask: number, event: object): void;

    GetProperty(
      remove: number,
      window: number,
      name: number,
      type: number,
      offset: number,
      length: number,
      callback: Callback<Property>,
    ): void;
    ChangeProperty(
      mode: number,
      window: number,
      name: number,
      type: number,
      format: number,
      data: Buffer | number[],
    ): void;
    DeleteProperty(window: number, name: number): void;
    SetSelectionOwner(owner: number, selection: number, time: number): void;
    GetSelectionOwner(selection: number, callback: Callback<number>): void;
    ConvertSelection(to: number, selection: number, target: number, as: number, time: number): void;

    QueryKeymap(callback: Callback<Buffer>): void;
    GrabServer(): void;
    UngrabServer(): void;
    GrabKeyboard(
      window: number,
      ownerEvents: 0,
      time: number,
      pointerMode: number,
      keyboardMode: number,
      callback: Callback<number>,
    ): void;
    UngrabKeyboard(time: number): void;
    GrabKey(
      window: number,
      ownerEvents: 0,
      modifiers: number,
      keycode: number,
      pointerMode: number,
      keyboardMode: number,
    ): void;
    UngrabKey(window: number, keycode: number, modifiers: number): void;
    AllowEvents(mode: number, time: number): void;
  }

  export interface Display {
    client: Client;
    resource_base: number;
    resource_mask: number;
    screen: Screen[];
  }

  const x11: {
    createClient(options: object, callback: Callback<Display>): Client;
    parseDisplay(name: string): { host: string; displayNum: string; screenNum: string | 0 };
  };
  export default x11;
}
