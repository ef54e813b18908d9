import { Emitter } from "../../host/base/emitter.ts";
import { allRegions } from "../../host/panels/drawing.ts";
import { IconStore } from "../../host/panels/icons/icon-store.ts";
import { PaintedStage } from "../../host/panels/painted-stage.ts";

const STYLE = {
  position: "auto",
  fontSize: 16,
  rowPadding: 7,
  rowHeight: 32,
  badgePalette: "pastel",
  detailWidth: 270,
  material: "glass",
};

const plain = (text, matches = []) => ({ text, matches });

export function popupRow(key, label, more = {}) {
  const texts = { key: plain(key), label: plain(label), description: plain("") };
  return { ...texts, icon: "lucide:text", badge: "Snippet", ...more };
}

export const DETAIL = {
  title: "Date",
  source: "Macros",
  action: "Insert",
  preview: "2026-03-09",
  warnings: [],
};

export function popupView(more = {}) {
  const rows = more.rows ?? [popupRow("date", "Today's date"), popupRow("sig", "Signature")];
  return {
    trigger: ";;",
    query: "",
    typed: "",
    categories: [],
    rows,
    firstRow: 0,
    rowCount: rows.length,
    selectedRow: 0,
    detail: DETAIL,
    loading: false,
    errors: [],
    otherProjects: [],
    ...more,
    style: { ...STYLE, ...more.style },
  };
}

export const middleOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

/** A picture's or a drawing's part whose name starts so. */
export const partOf = (parts, name) => allRegions(parts).find((part) => part.name.startsWith(name));

/** The pixels of an area, each as `[red, green, blue, alpha]`. */
export function pixelsIn({ pixels, width }, area) {
  return Array.from({ length: area.width * area.height }, (_, n) => {
    const at = 4 * ((area.y + Math.floor(n / area.width)) * width + area.x + (n % area.width));
    return [...pixels.subarray(at, at + 4)];
  });
}

/** The real layouts and painter, on surfaces that only keep their pictures. */
export async function paperStage({ icons = new IconStore("/nonexistent", ""), ...display } = {}) {
  const shown = {};
  const screens = [{ x: 0, y: 0, width: 1280, height: 800 }];
  const surfaces = {
    available: true,
    display: { screens, scale: 1, density: 1, isDark: false, ...display },
    changed: new Emitter(),
    input: new Emitter(),
    show: async (kind, picture, bounds) => void (shown[kind] = { ...picture, bounds }),
    hide: async (kind) => void delete shown[kind],
  };
  const stage = new PaintedStage(surfaces, icons);
  await stage.prepare();
  const gestures = [];
  const settled = () => new Promise((resolve) => setImmediate(resolve));
  return {
    stage,
    surfaces,
    shown,
    gestures,
    async show(kind, content, placement = { position: "center" }) {
      stage.show(kind, content, placement, (gesture) => gestures.push(gesture));
      await settled();
      return shown[kind];
    },
    /** Does something with the pointer over the part of this name. */
    point(kind, name, input) {
      surfaces.input.emit({
        kind,
        input: { ...input, at: middleOf(partOf(shown[kind].parts, name).bounds) },
      });
      return settled();
    },
  };
}
