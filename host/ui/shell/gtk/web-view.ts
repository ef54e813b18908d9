import { type GObject, WebKit } from "./toolkit.ts";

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
    enable_media: false,
    enable_page_cache: false,
    enable_webaudio: false,
    enable_webgl: false,
  });
  const parentage = relative ? { related_view: relative } : { web_context: sharedContext() };
  const view = new WebKit.WebView({ ...parentage, settings });
  view.load_uri(url);
  return view;
}
