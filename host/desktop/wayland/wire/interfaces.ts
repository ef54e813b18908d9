/**
 * The parts of Wayland's protocols that Tabext speaks. Requests and events stand in the order of
 * their numbers, each with a letter for each argument: i and u are integers, f is fixed-point, s a
 * string, a an array, o an object, n a new object, and h a descriptor.
 */
export interface Interface {
  requests?: Record<string, string>;
  events?: Record<string, string>;
}

const KEYS = { key: "uuuu", modifiers: "uuuuu", repeat_info: "ii" } as const;

export const INTERFACES = {
  wl_display: {
    requests: { sync: "n", get_registry: "n" },
    events: { error: "uus", delete_id: "u" },
  },
  wl_registry: { requests: { bind: "usun" }, events: { global: "usu", global_remove: "u" } },
  wl_callback: { events: { done: "u" } },
  wl_compositor: { requests: { create_surface: "n" } },
  wl_shm: { requests: { create_pool: "nhi" }, events: { format: "u" } },
  wl_shm_pool: { requests: { create_buffer: "niiiiu", destroy: "" } },
  wl_buffer: { requests: { destroy: "" }, events: { release: "" } },
  wl_surface: {
    requests: {
      destroy: "",
      attach: "oii",
      damage: "iiii",
      frame: "n",
      set_opaque_region: "o",
      set_input_region: "o",
      commit: "",
    },
  },
  wl_seat: { requests: { get_pointer: "n", get_keyboard: "n" }, events: { capabilities: "u" } },
  wl_pointer: {
    requests: { set_cursor: "uoii", release: "" },
    events: { enter: "uuff", leave: "uu", motion: "uff", button: "uuuu", axis: "uuf" },
  },
  wl_keyboard: {
    requests: { release: "" },
    events: { keymap: "uhu", enter: "uua", leave: "uu", ...KEYS },
  },
  wl_output: { events: { geometry: "iiiiissi", mode: "uiii", done: "" } },
  zxdg_output_manager_v1: { requests: { destroy: "", get_xdg_output: "no" } },
  zxdg_output_v1: { events: { logical_position: "ii", logical_size: "ii", done: "" } },
  wp_viewporter: { requests: { destroy: "", get_viewport: "no" } },
  wp_viewport: { requests: { destroy: "", set_source: "ffff", set_destination: "ii" } },
  wp_cursor_shape_manager_v1: { requests: { destroy: "", get_pointer: "no" } },
  wp_cursor_shape_device_v1: { requests: { destroy: "", set_shape: "uu" } },
  zwlr_layer_shell_v1: { requests: { get_layer_surface: "noous" } },
  zwlr_layer_surface_v1: {
    requests: {
      set_size: "uu",
      set_anchor: "u",
      set_exclusive_zone: "i",
      set_margin: "iiii",
      set_keyboard_interactivity: "u",
      get_popup: "o",
      ack_configure: "u",
      destroy: "",
    },
    events: { configure: "uuu", closed: "" },
  },
  zwlr_foreign_toplevel_manager_v1: { events: { toplevel: "u" } },
  zwlr_foreign_toplevel_handle_v1: {
    requests: {
      set_maximized: "",
      unset_maximized: "",
      set_minimized: "",
      unset_minimized: "",
      activate: "o",
      close: "",
      set_rectangle: "oiiii",
      destroy: "",
    },
    events: {
      title: "s",
      app_id: "s",
      output_enter: "u",
      output_leave: "u",
      state: "a",
      done: "",
      closed: "",
    },
  },
  // The `ext_` and `zwlr_` forms of these four differ only in their names.
  data_control_manager: { requests: { create_data_source: "n", get_data_device: "no" } },
  data_control_device: {
    requests: { set_selection: "o", destroy: "", set_primary_selection: "o" },
    events: { data_offer: "u", selection: "u", finished: "", primary_selection: "u" },
  },
  data_control_source: {
    requests: { offer: "s", destroy: "" },
    events: { send: "sh", cancelled: "" },
  },
  data_control_offer: { requests: { receive: "sh", destroy: "" }, events: { offer: "s" } },
  hyprland_lock_notifier_v1: { requests: { destroy: "", get_lock_notification: "n" } },
  hyprland_lock_notification_v1: { events: { locked: "", unlocked: "" } },
  zwp_virtual_keyboard_manager_v1: { requests: { create_virtual_keyboard: "on" } },
  zwp_virtual_keyboard_v1: {
    requests: { keymap: "uhu", key: "uuu", modifiers: "uuuu", destroy: "" },
  },
  zwp_input_method_manager_v2: { requests: { get_input_method: "on" } },
  zwp_input_method_v2: {
    requests: {
      commit_string: "s",
      set_preedit_string: "sii",
      delete_surrounding_text: "uu",
      commit: "u",
      get_input_popup_surface: "no",
      grab_keyboard: "n",
      destroy: "",
    },
    events: {
      activate: "",
      deactivate: "",
      surrounding_text: "suu",
      text_change_cause: "u",
      content_type: "uu",
      done: "",
      unavailable: "",
    },
  },
  zwp_input_method_keyboard_grab_v2: {
    requests: { release: "" },
    events: { keymap: "uhu", ...KEYS },
  },
  zwp_input_popup_surface_v2: { requests: { destroy: "" } },
  zwp_input_method_v1: { events: { activate: "u", deactivate: "u" } },
  zwp_input_method_context_v1: {
    requests: {
      destroy: "",
      commit_string: "us",
      preedit_string: "uss",
      preedit_styling: "uuu",
      preedit_cursor: "i",
      delete_surrounding_text: "iu",
      cursor_position: "ii",
      modifiers_map: "a",
      keysym: "uuuuu",
      grab_keyboard: "n",
      key: "uuuu",
      modifiers: "uuuuu",
    },
    events: {
      surrounding_text: "suu",
      reset: "",
      content_type: "uu",
      invoke_action: "uu",
      commit_state: "u",
    },
  },
  zwp_input_panel_v1: { requests: { get_input_panel_surface: "no" } },
  zwp_input_panel_surface_v1: { requests: { set_toplevel: "ou", set_overlay_panel: "" } },
} as const satisfies Record<string, Interface>;

export type InterfaceName = keyof typeof INTERFACES;
