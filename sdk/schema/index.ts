import schema from "./config.schema.json" with { type: "json" };

/** The JSON Schema of a package's config. */
export const configSchema = schema;

/** The version of this SDK, which the `sdk` range in a config must accept. */
export const SDK_VERSION = "1.0.0";
