import { addCommandServices } from "../services/commands.ts";
import { addConfigServices } from "../services/config.ts";
import { addDesktopServices } from "../services/desktop.ts";
import { addMacroServices } from "../services/macros.ts";
import { addOptionServices } from "../services/options.ts";
import { addResourceServices } from "../services/resources.ts";
import { addSourceServices } from "../services/sources.ts";
import { addUiServices } from "../services/ui.ts";
import type { Host, HostOptions } from "./host.ts";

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
