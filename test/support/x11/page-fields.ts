import { until } from "./waiting.ts";

/** The fields of a browser's page. `evaluate(selector, use)` runs `use` on an element there. */
export function pageFields(screen, window, evaluate) {
  /** An element's place on the screen. */
  const bounds = (selector) =>
    evaluate(selector, (element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const border = (outerWidth - innerWidth) / 2;
      const left = globalThis.mozInnerScreenX ?? screenX + border;
      const top = globalThis.mozInnerScreenY ?? screenY + outerHeight - innerHeight - border;
      return { x: Math.round(left + x), y: Math.round(top + y), width, height };
    });

  const fields = {
    window,
    evaluate,
    bounds,
    text: (selector) => evaluate(selector, (field) => field.value ?? field.innerText),
    clear: (selector) =>
      evaluate(selector, (field) => {
        field["value" in field ? "value" : "textContent"] = "";
      }),
    /** Clicks at the field's right end, as only a real click is sure to leave the address bar. */
    async focus(selector) {
      await screen.activate(window);
      await evaluate(selector, (field) => {
        field.clicked = false;
        field.addEventListener("mouseup", () => (field.clicked = true), { once: true });
      });
      const clickArrives = async () => {
        const { x, y, width, height } = await bounds(selector);
        await screen.click(Math.round(x + width - 30), Math.round(y + height / 2));
        const clicked = () => evaluate(selector, (field) => field.clicked);
        return until(clicked, "a click", 1000).catch(() => false);
      };
      await until(clickArrives, `the focus in ${selector}`);
    },
    /** One field, as the drills take it. `enter` empties it and gives it the focus. */
    field: (selector) => ({
      text: () => fields.text(selector),
      enter: () => fields.clear(selector).then(() => fields.focus(selector)),
    }),
  };
  return fields;
}
