#!/usr/bin/env node
// Not in `.build/`, since npm 10 links no command whose path starts with a dot.
await import(new URL("../../.build/host/tabext.js", import.meta.url).href);
