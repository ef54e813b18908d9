import type { VNode } from "preact";
import type { Overview } from "../../../protocol/window.ts";
import { Group } from "../setting-row.tsx";
import { ChoiceSetting, TextSetting } from "./config-rows.tsx";

const POSITIONS = {
  auto: "At the caret",
  center: "Centre",
  "top-left": "Top left",
  "top-right": "Top right",
  "bottom-left": "Bottom left",
  "bottom-center": "Bottom centre",
  "bottom-right": "Bottom right",
};

const SIZES = {
  font_size: "Font size",
  row_height: "Row height",
  row_padding: "Row padding",
  popup_width: "Popup width",
  detail_width: "Preview width",
};

export function AppearanceSettings({ overview }: { overview: Overview }): VNode {
  return (
    <>
      <Group>
        <ChoiceSetting
          name="appearance"
          label="Theme"
          choices={{ "": "Follow the system", light: "Light", dark: "Dark" }}
        />
      </Group>
      <Group title="Popup">
        <ChoiceSetting name="popup_position" label="Position" choices={POSITIONS} />
        <ChoiceSetting
          name="material"
          label="Material"
          description={
            overview.hasGlass
              ? undefined
              : "Glass needs a compositor. Here it is solid in other apps."
          }
          choices={{ glass: "Glass", solid: "Solid" }}
        />
        <ChoiceSetting
          name="badge_palette"
          label="Badges"
          choices={{ minimal: "Minimal", pastel: "Pastel", saturated: "Saturated" }}
        />
        <TextSetting
          name="font_color"
          kind="color"
          label="Text colour"
          description="Such as #d0e0ff. For the solid material."
        />
      </Group>
      <Group title="Sizes, in pixels">
        {Object.entries(SIZES).map(([name, label]) => (
          <TextSetting name={name} kind="number" label={label} />
        ))}
      </Group>
    </>
  );
}
