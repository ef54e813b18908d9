import type { JsonObject } from "@tabext/sdk";
import { OLLAMA } from "./providers.ts";
import type { Settings } from "./settings.ts";
import type { Chat } from "./wire/format.ts";

export interface Request {
  url: string;
  /** Makes it a POST. */
  body?: JsonObject | undefined;
}

const basePath = ({ base }: Settings): string => base.pathname.replace(/\/+$/, "");

/** Keeps the base's `user:password@`, and its own query string, such as Azure's `api-version`. */
function urlFor({ base }: Settings, path: string, query = ""): string {
  const search = [base.search.slice(1), query].filter(Boolean).join("&");
  const userInfo = base.username || base.password ? `${base.username}:${base.password}@` : "";
  return `${base.protocol}//${userInfo}${base.host}${path}${search ? `?${search}` : ""}`;
}

/** People give a base with or without `/v1`, and some paste the whole chat address. */
function apiRoot(settings: Settings): string {
  const { prefix, chatPath } = settings.provider.format;
  const path = basePath(settings);
  if (path.endsWith(`/${chatPath}`)) return path.slice(0, -chatPath.length - 1);
  if (settings.provider === OLLAMA) return `${path.replace(/\/(v1|api)$/, "")}/${prefix}`;
  const isRoot = /\/v\d\w*(\/openai)?$|\/deployments\/[^/]+$/.test(path);
  return isRoot ? path : `${path}/${prefix}`;
}

export function modelsRequest(settings: Settings, query: string): Request {
  const { modelsPath } = settings.provider.format;
  return { url: urlFor(settings, `${apiRoot(settings)}/${modelsPath}`, query) };
}

export function chatRequest(settings: Settings, chat: Chat): Request {
  const { format } = settings.provider;
  const body = format.writeChat(chat);
  // One path segment, though a Bedrock ARN holds slashes.
  const model = encodeURIComponent(chat.model);

  switch (settings.endpointStyle) {
    case "bedrock-path":
    case "bedrock-invoke": {
      const verb = settings.endpointStyle === "bedrock-path" ? "messages" : "invoke";
      return {
        url: urlFor(settings, `${basePath(settings)}/model/${model}/${verb}`),
        body: { ...body, model: undefined, anthropic_version: "bedrock-2023-05-31" },
      };
    }
    case "custom": {
      const custom = settings.customPath.replaceAll("{model}", model).replace(/^\/+/, "");
      const [path, ...query] = custom.split("?");
      return { url: urlFor(settings, `${basePath(settings)}/${path}`, query.join("?")), body };
    }
    default:
      return { url: urlFor(settings, `${apiRoot(settings)}/${format.chatPath}`), body };
  }
}
