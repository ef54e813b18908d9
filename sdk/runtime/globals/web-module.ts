// Bundled apart from the runtime, and loaded when an extension first touches one of these globals.
import "core-js/modules/web.dom-exception.constructor.js";
import "core-js/modules/web.atob.js";
import "core-js/modules/web.btoa.js";
import "core-js/modules/web.structured-clone.js";
import "core-js/stable/url/index.js";
