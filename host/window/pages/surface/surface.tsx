// Shows a picture that the host has painted, and tells the host what the user does with it.
import type { CSSProperties, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Part, Point, SurfaceInput } from "../../../desktop/ui.ts";
import type { Rectangle } from "../../../engine/input.ts";
import type { Events } from "../../protocol/link.ts";
import { tell } from "../host-link.ts";
import { KeyCatcher } from "./key-catcher.tsx";
import "./surface.css";

export type Shown = Events["picture"] & { pixels: Uint8ClampedArray<ArrayBuffer> };

/** Of a wheel that counts in lines. */
const LINE_HEIGHT = 32;

/** A canvas takes colours as they are before their alpha. */
function unmultiply(pixels: Uint8ClampedArray): void {
  for (let at = 0; at < pixels.length; at += 4) {
    const factor = 255 / (pixels[at + 3] || 255);
    if (factor === 1) continue;
    for (let channel = at; channel < at + 3; channel++)
      pixels[channel] = (pixels[channel] ?? 0) * factor;
  }
}

/** Within its parent, whatever the size of a pixel. */
function placeIn(outer: Rectangle, { x, y, width, height }: Rectangle): CSSProperties {
  const share = (length: number, whole: number): string => `${(100 * length) / whole}%`;
  return {
    left: share(x - outer.x, outer.width),
    top: share(y - outer.y, outer.height),
    width: share(width, outer.width),
    height: share(height, outer.height),
  };
}

/** An unseen element over each part of the picture, for screen readers and the keyboard. */
function Parts({
  parts = [],
  within,
}: {
  parts?: readonly Part[] | undefined;
  within: Rectangle;
}): VNode {
  const elements = parts.map((part) => {
    const { role, name, bounds, isSelected, isDisabled } = part;
    const style = placeIn(within, bounds);
    if (role === "text") return <p style={style}>{name}</p>;
    if (role === "button") {
      return (
        <button style={style} disabled={isDisabled} aria-current={isSelected}>
          {name}
        </button>
      );
    }
    if (role === "option") {
      const id = isSelected ? "chosen-option" : undefined;
      return (
        <div style={style} role="option" id={id} aria-selected={isSelected}>
          {name}
        </div>
      );
    }
    const isNotice = role === "status" || role === "alert";
    return (
      <div
        style={style}
        role={role}
        id={role === "listbox" ? "options" : undefined}
        aria-label={(!isNotice && name) || undefined}
      >
        {isNotice && name}
        <Parts parts={part.parts} within={bounds} />
      </div>
    );
  });
  return <>{elements}</>;
}

export function Surface({ shown }: { shown: Shown }): VNode {
  const { kind, width, height, bounds, caret } = shown;
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressedAt = useRef<Point>(null);
  const firstPointer = useRef<string>(null);
  // The others speak through their field or their status.
  const isSpoken = kind === "popup" || shown.parts[0]?.role === "toolbar";
  const whole = { x: 0, y: 0, width, height };
  const send = (input: SurfaceInput): void => tell("surfaceInput", { kind, input });

  useLayoutEffect(() => {
    unmultiply(shown.pixels);
    canvas.current
      ?.getContext("2d")
      ?.putImageData(new ImageData(shown.pixels, width, height), 0, 0);
  }, [shown]);

  function pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left = 0, top = 0 } = canvas.current?.getBoundingClientRect() ?? {};
    const density = width / bounds.width;
    return { x: (clientX - left) * density, y: (clientY - top) * density };
  }

  function onMouseDown(event: MouseEvent): void {
    // The field keeps the keyboard, as an app does.
    event.preventDefault();
    pressedAt.current = pointOf(event);
  }

  function onClick(event: MouseEvent, secondary: boolean): void {
    event.preventDefault();
    // A key or a screen reader has pressed it, with no pointer.
    const pressed =
      event.detail === 0 && !secondary && (event.target as Element).getBoundingClientRect();
    const middle = pressed && {
      clientX: pressed.x + pressed.width / 2,
      clientY: pressed.y + pressed.height / 2,
    };
    const from = middle ? undefined : (pressedAt.current ?? undefined);
    send({ type: "click", from, at: pointOf(middle || event), secondary });
  }

  /** A pointer that only rests where a panel opens must not look like a second selection. */
  function onMouseMove(event: MouseEvent): void {
    const place = `${event.screenX},${event.screenY}`;
    firstPointer.current ??= place;
    if (firstPointer.current !== place) send({ type: "hover", at: pointOf(event) });
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    const distance = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT);
    send({ type: "wheel", at: pointOf(event), distance });
  }

  return (
    <div
      class={`surface ${kind} ${shown.isGlass ? "glass" : ""}`}
      style={{
        width: `${bounds.width}px`,
        height: `${bounds.height}px`,
        borderRadius: `${(shown.cornerRadius * bounds.width) / width}px`,
      }}
      onMouseDown={onMouseDown}
      onClick={(event) => onClick(event, false)}
      onContextMenu={(event) => onClick(event, true)}
      onMouseMove={onMouseMove}
      onMouseLeave={() => send({ type: "hover", at: undefined })}
      onWheel={onWheel}
    >
      <canvas ref={canvas} width={width} height={height} aria-hidden="true" />
      <Parts parts={shown.parts} within={whole} />
      {caret && <KeyCatcher style={placeIn(whole, caret)} send={send} />}
      {isSpoken && (
        <output class="visually-hidden" aria-live="assertive">
          {shown.spoken}
        </output>
      )}
    </div>
  );
}
