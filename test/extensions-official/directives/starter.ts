import { readFileSync } from "node:fs";
import { compose } from "../../../extensions-official/directives/compose.ts";
import { parseLibrary } from "../../../extensions-official/directives/library.ts";
import { sourcePath } from "../../../host/os/paths.ts";

const path = sourcePath("extensions-official", "directives", "starter.toml");

export const starter = parseLibrary(readFileSync(path, "utf8")).library;

export const wording = (token) => compose(token, starter).text;

/** Replaces each `<directive>` by its wording. */
export const withWording = (text) => text.replace(/<(.+?)>/g, (_, token) => wording(token));

export const BUG_LIBRARY = `[global.ops.l1]
length_instruction = "One line only."

[[snippet]]
id = "ticket"
namespace = "bug"
description = "Café ticket"
tags = ["triage"]
template = "File it with {{ team }} — {{ length_instruction }}"

[snippet.ops.base]
team = "platform"
length_instruction = "Be brief."
`;
