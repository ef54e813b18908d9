import { type CommandResult, type Json, TabextError } from "@tabext/sdk";
import { session } from "./session.ts";
import { util } from "./util.ts";

type Flow = (url: string, parameters?: object) => Promise<Record<string, string>>;
type SignedIn = { secret?: string; label?: string; expiresIn?: number };

/** A module's `auth` export. */
export type Auth = (info: object, flow: Flow) => Promise<string | SignedIn | undefined>;

const SECRET_KEY = "authsecret";
const EXPIRY_KEY = "authsecret-expires";

export async function readAuthSecret(): Promise<string> {
  const { secrets, storage } = session.tabext;
  const expiry: Json | undefined = await storage.get(EXPIRY_KEY);
  const hasExpired = typeof expiry === "number" && expiry <= Date.now();
  return hasExpired ? "" : ((await secrets.get(SECRET_KEY)) ?? "");
}

export async function signOut(): Promise<CommandResult> {
  await session.tabext.secrets.delete(SECRET_KEY);
  return { message: "Signed out." };
}

/** A password is never stored, so it is asked for each time. */
async function askCredentials(): Promise<Record<string, string>> {
  const { options, ui, extension } = session.tabext;
  const values = await options.all();
  const username = String(values["username"] ?? "");
  const password = String(values["password"] ?? "");
  if (password || !("password" in values)) return { username, password };
  const answers = await ui.prompt({
    title: `Sign in to ${extension.name}`,
    fields: [
      { id: "username", label: "User name", default: username },
      { id: "password", label: "Password", type: "password" },
    ],
  });
  if (!answers) throw new TabextError("cancelled", "The sign-in was cancelled.");
  return answers;
}

export async function signIn(auth: Auth): Promise<CommandResult> {
  const { actions, extension, secrets, storage } = session.tabext;
  const credentials = await askCredentials();
  const { redirect, open } = await actions.authorize();
  const flow: Flow = (url, parameters = {}) =>
    open([url, util.buildQuery(parameters)].filter(Boolean).join(url.includes("?") ? "&" : "?"));
  const { name, identifier } = extension;

  const answer = await auth({ ...credentials, redirect, name, identifier }, flow);
  const { secret, label, expiresIn }: SignedIn =
    typeof answer === "string" ? { secret: answer } : (answer ?? {});
  if (!secret) throw new TabextError("failed", "The sign-in gave no secret.");
  await secrets.set(SECRET_KEY, secret);
  await storage.set(EXPIRY_KEY, expiresIn ? Date.now() + expiresIn * 1000 : null);
  return { message: label ? `Signed in as ${label}.` : "Signed in." };
}
