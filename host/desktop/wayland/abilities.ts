// What a compositor cannot do, in the words of `tabext doctor` and the window.
import type { Capability } from "../desktop.ts";
import type { Abilities } from "./protocol.ts";

export const KEYS = "Keys and clipboard";
export const SET_UP = "Set up";

const NAMES = { wlroots: "this compositor", kwin: "KWin", gnome: "GNOME" };
const WITHOUT_KEYS = "So Wayland apps get no abbreviations, popup or hotkeys.";

/** Nothing where keys are heard. */
export function whyNoKeys({ compositor, keys, knowsWindows }: Abilities): string | undefined {
  if (keys === "not-set-up")
    return `KWin has not started Tabext as its input method. ${WITHOUT_KEYS} Run "tabext setup".`;
  if (keys === "no-protocol")
    return `This compositor lacks input-method-v2 or the virtual keyboard. ${WITHOUT_KEYS}`;
  if (keys === "slot-taken") {
    const advice =
      compositor === "kwin"
        ? "The bar can copy, but not change text. To use Tabext in its place, choose it under Virtual Keyboard in System Settings."
        : "The bar works. To use Tabext in its place, quit it, unset its variables such as XMODIFIERS, and start Tabext again.";
    return `Another input method, such as Fcitx 5 or IBus, has the one place that ${NAMES[compositor]} offers, and Tabext leaves it there. ${WITHOUT_KEYS} ${advice}`;
  }
  if (!knowsWindows)
    return `Tabext cannot tell an app from a lock screen, since ${NAMES[compositor]} does not name the focused window. ${WITHOUT_KEYS}`;
  return undefined;
}

function describeKeys(abilities: Abilities): Capability {
  const obstacle = whyNoKeys(abilities);
  if (obstacle)
    return {
      name: KEYS,
      works: false,
      detail: obstacle,
      ...(abilities.keys === "not-set-up" && { remedy: SET_UP }),
    };
  if (!abilities.hasClipboard) {
    const detail =
      "This compositor has no data-control protocol. Tabext cannot paste, and there is no bar.";
    return { name: KEYS, works: false, detail };
  }
  const detail =
    abilities.keys === "all-apps"
      ? `In Wayland and Xwayland apps, as the input method of ${NAMES[abilities.compositor]}.`
      : "In text fields that use GNOME's input method, and in Xwayland apps. An app that talks to IBus by itself is not heard, such as one on Qt before 6.8.";
  return { name: KEYS, works: true, detail };
}

function describePanels({ hasPanels, compositor }: Abilities, placesAtCaret: boolean): Capability {
  const name = "Popup's place";
  if (!hasPanels)
    return {
      name,
      works: false,
      detail: "This compositor lacks layer-shell, so there is no popup and no bar.",
    };
  const where = placesAtCaret
    ? "At the caret, or at the pointer in an app that takes no input method."
    : "At the pointer: sway shows a popup at the caret only since 1.10.";
  return { name, works: true, detail: `${where} Forms open where ${NAMES[compositor]} puts them.` };
}

function describeClicks({ hearsClicks }: Abilities): Capability {
  const detail = hearsClicks
    ? "A click ends an abbreviation, and closes the popup and the bar."
    : "Wayland tells Tabext of no click. It notices one that moves the caret in a text field; elsewhere the bar goes with the next key, or after 6 seconds.";
  return { name: "Clicks", works: true, detail };
}

export function describeAbilities(abilities: Abilities, placesAtCaret: boolean): Capability[] {
  return [
    describeKeys(abilities),
    describePanels(abilities, placesAtCaret),
    describeClicks(abilities),
  ];
}
