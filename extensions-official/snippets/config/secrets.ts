// Tabext has no secret settings, but people put things where they guess that they belong.
import type { Config, ConfigEdit, Json, JsonObject } from "@tabext/sdk";
import { isObject } from "../storage/json.ts";

const SECRET_NAME = /secret|token|passw|credential|api.?key/i;

type Split = { open: JsonObject; secret: JsonObject };

/** 1Password's entry in `app_insertion` is no secret, nor is the hotkey of a password generator. */
function isSecret(parent: string, name: string, value: Json | undefined): boolean {
  if (parent === "hotkeys" || (parent === "app_insertion" && isObject(value))) return false;
  return SECRET_NAME.test(name);
}

/** An object that holds only secrets is not among what is `open`. */
function split(members: JsonObject, parent: string): Split {
  const [open, secret] = [new Map<string, Json | undefined>(), new Map<string, Json | undefined>()];
  for (const [name, value] of Object.entries(members)) {
    const inner = isObject(value) ? split(value, name.toLowerCase()) : undefined;
    if (isSecret(parent, name, value)) secret.set(name, value);
    else if (!inner || Object.keys(inner.secret).length === 0) open.set(name, value);
    else {
      secret.set(name, inner.secret);
      if (Object.keys(inner.open).length > 0) open.set(name, inner.open);
    }
  }
  return { open: Object.fromEntries(open), secret: Object.fromEntries(secret) };
}

export function withoutSecrets(settings: JsonObject): JsonObject {
  return split(settings, "settings").open;
}

function joined(open: Json | undefined, secret: Json | undefined): Json | undefined {
  if (!isObject(open) || !isObject(secret)) return secret ?? open;
  const names = Object.keys({ ...open, ...secret });
  return Object.fromEntries(names.map((name) => [name, joined(open[name], secret[name])]));
}

/** Edits are worked out blind to secrets. This keeps those inside a value that is replaced. */
export async function sparingSecrets(
  config: Config,
  edits: readonly ConfigEdit[],
): Promise<ConfigEdit[]> {
  const { user } = await config.get("settings");
  const secrets: Json = isObject(user) ? { settings: split(user, "settings").secret } : {};
  return edits.map((edit) => {
    const secret = edit.path.reduce<Json | undefined>(
      (value, name) => (isObject(value) ? value[name] : undefined),
      secrets,
    );
    return secret === undefined ? edit : { path: edit.path, value: joined(edit.value, secret) };
  });
}
