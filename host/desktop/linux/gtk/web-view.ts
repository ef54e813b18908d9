import { Gio, type GObject, report, WebKit } from "./toolkit.ts";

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

/** WebKitGTK keeps dropped files from a page, and would show the first in its place instead. */
function keepOnPage(view: GObject, url: string): void {
  const ownSite = url.slice(0, url.indexOf("/", "http://".length) + 1);
  let dragged: string[] = [];
  view.connect("drag-data-received", (...[, , , , data]: GObject[]) => {
    const uris: string[] | null = data.get_uris();
    if (uris?.length) dragged = uris;
  });
  view.connect("decide-policy", (_view: GObject, decision: GObject, type: number) => {
    if (type !== WebKit.PolicyDecisionType.NAVIGATION_ACTION) return false;
    const target: string = decision.get_navigation_action().get_request().get_uri();
    if (target.startsWith(ownSite) || target === "about:blank") return false;
    decision.ignore();
    if (!target.startsWith("file:")) return true;
    const uris = dragged.includes(target) ? dragged.splice(0) : [target];
    const paths = uris.flatMap((uri) => Gio.File.new_for_uri(uri).get_path() ?? []);
    report({ type: "dropped", paths });
    return true;
  });
}

export function createWebView(url: string): GObject {
  const settings = new WebKit.Settings({
    hardware_acceleration_policy: WebKit.HardwareAccelerationPolicy.NEVER,
    enable_media: false,
    enable_page_cache: false,
    enable_webaudio: false,
    enable_webgl: false,
  });
  const view = new WebKit.WebView({ web_context: sharedContext(), settings });
  keepOnPage(view, url);
  view.load_uri(url);
  return view;
}
