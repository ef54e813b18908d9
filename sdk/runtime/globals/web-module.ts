// Bundled apart from the runtime, and loaded when an extension first touches one of these.
export { default as atob } from "core-js-pure/stable/atob.js";
export { default as btoa } from "core-js-pure/stable/btoa.js";
export { default as DOMException } from "core-js-pure/stable/dom-exception/index.js";
export { default as structuredClone } from "core-js-pure/stable/structured-clone.js";
export { default as URLSearchParams } from "core-js-pure/stable/url-search-params/index.js";
export { default as URL } from "core-js-pure/stable/url/index.js";
