import type { Usage } from "../../contributions/usage.ts";
import type { HttpClient } from "../../net/client.ts";
import type { ProxyPassword } from "../../net/proxy-password.ts";
import { os } from "../../os/current.ts";
import { writeAtomically } from "../../storage/atomic-write.ts";
import { configure } from "../../tasks/configure.ts";
import type { Statistics } from "../protocol/window.ts";
import type { Handlers } from "../server/page-link.ts";
import { overviewOf, type OverviewParts } from "./overview.ts";

const MOST_USES_LISTED = 100;

export interface SettingCallParts extends OverviewParts {
  usage: Usage;
  http: HttpClient;
  proxyPassword: ProxyPassword;
}

function statisticsOf({ usage }: SettingCallParts): Statistics {
  const uses = usage.list().sort((one, other) => other.count - one.count);
  const { count, keystrokesSaved } = usage.total();
  return { uses: count, keystrokesSaved, items: uses.slice(0, MOST_USES_LISTED) };
}

/** The calls behind Settings, Statistics and the first run. */
export function settingCalls(parts: SettingCallParts): Handlers {
  const { status, onboarding } = parts;
  return {
    overview: () => overviewOf(parts),
    configure: ({ path, value }) => configure(parts, path, value),
    setPaused: (paused) => void (status.paused = paused),
    finishWelcome: () => onboarding.finish(),
    capabilities: () => onboarding.capabilities(),
    mend: ({ name }) => status.desktop?.mend?.(name),
    systemSetup: async () => (await os.setup(writeAtomically)).status(),
    setStartAtLogin: async (isOn) => (await os.setup(writeAtomically)).setStartAtLogin(isOn),
    setFileTypes: async (isOn) => (await os.setup(writeAtomically)).setFileTypes(isOn),
    hasProxyPassword: () => parts.proxyPassword.has(parts.http.proxy("https:")),
    setProxyPassword: (password) => parts.proxyPassword.set(parts.http.proxy("https:"), password),
    statistics: () => statisticsOf(parts),
    clearStatistics: () => parts.usage.clear(),
  };
}
