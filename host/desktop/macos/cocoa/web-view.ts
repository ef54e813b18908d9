import { type Cocoa, createReceiver, FILLS_PARENT, ns, subclassSayingYes } from "./cocoa.ts";

/** `WKInactiveSchedulingPolicyNone`. */
const NEVER_SUSPEND = 2;

/** In a window without the keyboard, the first click would otherwise do nothing. */
const WebView = subclassSayingYes("TabextWebView", "WKWebView", "acceptsFirstMouse:");
/** It keeps nothing on disk. */
const store = ns.WKWebsiteDataStore.nonPersistentDataStore;
const navigation = createReceiver("TabextNavigation", {
  "webViewWebContentProcessDidTerminate:": (view) => void view.reload,
});

/** Makes a view that fills a window, and loads a page in it. */
export function addWebView(window: Cocoa, url: string): Cocoa {
  const configuration = ns.WKWebViewConfiguration.alloc.init;
  configuration.websiteDataStore = store;
  // From macOS 14, a hidden page is put to sleep, and the popup must answer at once.
  if (configuration.preferences.respondsToSelector("setInactiveSchedulingPolicy:")) {
    configuration.preferences.setInactiveSchedulingPolicy(NEVER_SUSPEND);
  }
  const view = WebView.alloc.initWithFrameConfiguration(window.contentView.bounds, configuration);
  view.autoresizingMask = FILLS_PARENT;
  view.navigationDelegate = navigation;
  window.contentView.addSubview(view);
  view.loadRequest(ns.NSURLRequest.requestWithURL(ns.NSURL.URLWithString(url)));
  return view;
}
