import { Gio, type GObject, WebKit } from "./toolkit.ts";

let context: GObject;

/** It keeps nothing on disk, and no page in a cache. */
function sharedContext(): GObject {
  if (context) return context;
  context = WebKit.WebContext.new_ephemeral();
  context.set_cache_model(WebKit.CacheModel.DOCUMENT_VIEWER);
  context
    .get_website_data_manager()
    .set_network_proxy_settings(WebKit.NetworkProxyMode.NO_PROXY, null);
  return context;
}

/** A view with a relative shares that one's web process. */
export function createWebView(url: string, relative?: GObject): GObject {
  const settings = new WebKit.Settings({
    hardware_acceleration_policy: WebKit.HardwareAccelerationPolicy.NEVER,
    javascript_can_open_windows_automatically: true,
    enable_media: false,
    enable_page_cache: false,
    enable_webaudio: false,
    enable_webgl: false,
  });
  const parentage = relative ? { related_view: relative } : { web_context: sharedContext() };
  const view = new WebKit.WebView({ ...parentage, settings });
  // Only our own page can ask for a new window, and it means the user's browser.
  view.connect("create", (_view: GObject, action: GObject) => {
    Gio.AppInfo.launch_default_for_uri_async(action.get_request().get_uri(), null, null, null);
    return null;
  });
  view.load_uri(url);
  return view;
}
