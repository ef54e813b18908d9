import { Configuration } from "../config/configuration.ts";
import { FolderTrust } from "../config/folder-trust.ts";
import { projectAt } from "../config/project-root.ts";
import { Projects } from "../config/projects.ts";
import { ActionService } from "../contributions/actions/action-service.ts";
import { providedOptions } from "../contributions/actions/provided.ts";
import { MacroLibrary } from "../contributions/macros/library.ts";
import type { MacroParts } from "../contributions/macros/macro-runner.ts";
import { PopupPlacements } from "../contributions/popup-placements.ts";
import { ProjectTrust } from "../contributions/project-trust.ts";
import { Catalog } from "../contributions/sources/catalog.ts";
import { Usage } from "../contributions/usage.ts";
import { Views } from "../contributions/views.ts";
import { ConfigLink } from "../extensions/config-link.ts";
import type { Hosting } from "../extensions/extension.ts";
import { type OwnedProblem, Problems, THE_HOST } from "../extensions/problems.ts";
import { Registry } from "../extensions/registry.ts";
import { HttpClient } from "../net/client.ts";
import { ProxyPassword } from "../net/proxy-password.ts";
import type { NetContext } from "../permissions/addresses.ts";
import { expandPath, type PathContext } from "../permissions/files/paths.ts";
import { Sandbox } from "../sandbox/sandbox.ts";
import { addActionServices } from "../services/actions.ts";
import { addCommandServices } from "../services/commands.ts";
import { addConfigServices } from "../services/config.ts";
import { addDesktopServices } from "../services/desktop.ts";
import { addFilesService } from "../services/files/service.ts";
import { addMacroServices } from "../services/macros.ts";
import { addNetService } from "../services/net.ts";
import { addOptionServices } from "../services/options.ts";
import { addEnvService, addProgramsService } from "../services/programs.ts";
import { addSecretsService } from "../services/secrets.ts";
import { addSourceServices } from "../services/sources.ts";
import { addStorageService } from "../services/storage.ts";
import { ServiceTable } from "../services/table.ts";
import { addUiServices } from "../services/ui.ts";
import type { Installed } from "../tasks/install.ts";
import { openInstalled } from "./installed.ts";

export interface HostOptions extends Pick<Hosting, "frontend"> {
  home?: string | undefined;
  /** The folder whose project is the current one. */
  cwd?: string | undefined;
  /** It stays, and follows changes to the user's files. */
  resident?: boolean | undefined;
  /** Starts the sandbox process at once, for a command that is sure to need it. */
  warm?: boolean | undefined;
  log?: Hosting["log"] | undefined;
  onProblems?: ((problems: readonly OwnedProblem[]) => void) | undefined;
  /** The ports of Tabext's own servers, which no extension may reach. Default: a running host's. */
  ownPorts?: NetContext["ownPorts"] | undefined;
}

/** Every part, wired. Only `app/` and `cli/` see it whole: a part names those that it needs. */
export interface Host extends Installed, MacroParts, PathContext, Pick<Hosting, "frontend"> {
  problems: Problems;
  configuration: Configuration;
  configLink: ConfigLink;
  projects: Projects;
  folders: FolderTrust;
  proxyPassword: ProxyPassword;
  http: HttpClient;
  catalog: Catalog;
  actions: ActionService;
  views: Views;
  placements: PopupPlacements;
  usage: Usage;
  services: ServiceTable;
  close(): Promise<void>;
}

function createHost(options: HostOptions): Host {
  const { frontend, resident = false, log = () => undefined } = options;
  const { home, store, secrets } = openInstalled(options.home);
  const [problems, services, sandbox] = [new Problems(), new ServiceTable(), new Sandbox()];
  if (options.warm) sandbox.warmUp();

  const configuration = new Configuration(home);
  const [projects, folders] = [new Projects(configuration), new FolderTrust(home)];
  const paths = { home, projectRoot: () => projects.current?.root };
  const proxyPassword = new ProxyPassword(home, secrets);
  const http = new HttpClient({
    settings: () => configuration.network,
    passwordOf: (proxy) => proxyPassword.get(proxy),
  });
  const usage = new Usage(home, configuration, problems.reporter("usage"));

  const registry = new Registry(store, {
    sandbox,
    secrets,
    problems,
    resident,
    frontend,
    log,
    providedOptions,
    serve: (method, params, caller) => services.call(method, params, caller),
    expandPath: (path, extension) => expandPath(path, extension, paths),
    grant: (identifier, permission) => store.grant(identifier, permission),
  });
  const configLink = new ConfigLink(registry, configuration);
  const catalog = new Catalog(registry, configuration, problems);
  const library = new MacroLibrary(registry, catalog, problems);
  return {
    ...paths,
    store,
    secrets,
    problems,
    services,
    frontend,
    configuration,
    projects,
    folders,
    proxyPassword,
    http,
    usage,
    registry,
    configLink,
    catalog,
    library,
    trust: new ProjectTrust({ folders, projects, catalog, library, hasPopup: resident }),
    actions: new ActionService({ ...paths, secrets, registry, configuration, problems }),
    views: new Views(registry),
    placements: new PopupPlacements(registry),
    async close() {
      configuration.close();
      folders.close();
      await Promise.all([usage.flush(), registry.close(), sandbox.close()]);
    },
  };
}

/** The host's half of the whole SDK. */
function addServices(host: Host, ownPorts: NetContext["ownPorts"]): void {
  const { services } = host;
  addSourceServices(services, host.catalog);
  addMacroServices(services, host);
  addActionServices(services, host.actions.runner);
  addCommandServices(services, host.registry);
  addOptionServices(services, host.registry);
  addUiServices(services, host);
  addConfigServices(services, host);
  addDesktopServices(services);
  addStorageService(services);
  addSecretsService(services, host.secrets);
  addNetService(services, { http: host.http, ownPorts });
  addFilesService(services, host);
  addProgramsService(services, host);
  addEnvService(services);
}

/** Reads the user's files and the installed set. No extension's code starts. */
async function load(host: Host, projectRoot: string | undefined, resident: boolean): Promise<void> {
  const { problems, configuration, projects, folders, registry, usage } = host;
  function announceConfig(afterwards?: () => void): void {
    host.trust.forgetCommands();
    host.configLink.announce(afterwards);
  }
  configuration.changed.on(() => {
    problems.set(THE_HOST, "config", configuration.problems);
    announceConfig();
  });
  folders.changed.on(() => announceConfig());

  // Watching comes first, so that no change falls between it and the reading.
  if (resident) {
    registry.changed.on(() => usage.keepOnly(registry.installed));
    registry.watch();
    folders.watch(problems.reporter("trust"));
  }
  await Promise.all([folders.load().catch(problems.reporter("trust")), usage.load()]);
  // Before the config, whose settings are partly those of extensions.
  await registry.reload();
  if (resident) configuration.watch();
  await (projectRoot ? projects.switchTo(projectRoot) : configuration.reload());
  if (resident) projects.changed.on(() => announceConfig(() => host.catalog.followProject()));
}

/** The extensions and all that they contribute. `start` and every other command share it. */
export async function openHost(options: HostOptions): Promise<Host> {
  const { cwd, resident = false, onProblems, ownPorts } = options;
  const projectRoot = cwd === undefined ? undefined : projectAt(cwd, { needsMarker: resident });
  const host = createHost(options);
  const portsOfOthers = async (): Promise<number[]> =>
    (await import("../tasks/running-host.ts")).runningPorts(host.home);
  addServices(host, ownPorts ?? portsOfOthers);
  if (onProblems) host.problems.appeared.on(onProblems);
  try {
    await load(host, projectRoot, resident);
    return host;
  } catch (error) {
    await host.close();
    throw error;
  }
}

export async function withHost<Result>(
  options: HostOptions,
  work: (host: Host) => Promise<Result>,
): Promise<Result> {
  const host = await openHost(options);
  try {
    return await work(host);
  } finally {
    await host.close();
  }
}
