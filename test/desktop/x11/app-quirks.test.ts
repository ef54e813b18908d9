import { expect, test } from "vitest";
import { asksForPasswords, quirksOf } from "../../../host/desktop/linux/app-quirks.ts";

function pasteKeyOf(id) {
  const { control, shift, key } = quirksOf({ id, name: id }).keys.paste;
  return [control && "Ctrl", shift && "Shift", key].filter(Boolean).join("+");
}

test.each([
  ["Ctrl+Shift+v", "Gnome-terminal Xfce4-terminal konsole kitty Alacritty org.wezfurlong.wezterm"],
  ["Ctrl+Shift+v", "Terminator Tilix com.mitchellh.ghostty qterminal Lxterminal dev.warp.Warp"],
  ["Shift+Insert", "XTerm UXTerm URxvt st-256color Emacs Code"],
  ["Ctrl+v", "Chromium firefox Gedit Mattermost libreoffice-writer Steam Warpinator"],
])("%s pastes in %s", (key, classes) => {
  for (const id of classes.split(" ")) expect([id, pasteKeyOf(id)]).toEqual([id, key]);
});

test("a passphrase dialog counts as a password field", () => {
  const asks = (id) => asksForPasswords({ id, name: id });
  expect(["Pinentry-gtk-2", "Ssh-askpass", "i3lock", "Gedit"].map(asks)).toEqual([
    true,
    true,
    true,
    false,
  ]);
});
