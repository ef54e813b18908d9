import type { Host, HostOptions } from "../host.ts";
import { addResourceServices } from "../resources/index.ts";
import { addCommandServices } from "./commands.ts";
import { addConfigServices } from "./config.ts";
import { addDesktopServices } from "./desktop.ts";
import { addMacroServices } from "./macros.ts";
import { addOptionServices } from "./options.ts";
import { addSourceServices } from "./sources.ts";
import { addUiServices } from "./ui.ts";

/** Puts the host's half of the whole SDK into its service table. */
export function addServices(host: Host, ownPorts: HostOptions["ownPorts"]): void {
  const { services, home, secrets, projects, http } = host;
  addSourceServices(services, host);
  addMacroServices(services, host);
  addCommandServices(services, host);
  addOptionServices(services, host);
  addUiServices(services, host);
  addConfigServices(services, host);
  addDesktopServices(services);
  host.actions.addServices(services);
  addResourceServices(services, {
    home,
    secrets,
    ownPorts,
    http,
    projectRoot: () => projects.current?.root,
  });
}
