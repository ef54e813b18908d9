import { messageOf } from "@tabext/sdk";
import { type ClashParts, reportClashes } from "../contributions/sources/clash-watch.ts";
import { createDesktop, describeNoDesktop, uiCapabilities } from "../desktop/current.ts";
import type { Capability } from "../desktop/desktop.ts";
import { activate } from "../extensions/activation.ts";
import type { OwnedProblem } from "../extensions/problems.ts";
import type { Registry } from "../extensions/registry.ts";
import { readAuthorities } from "../net/certificates.ts";
import type { HttpClient } from "../net/client.ts";
import { describeProxy } from "../net/failures.ts";
import { os } from "../os/current.ts";
import { checkSandbox } from "../sandbox/sandbox.ts";
import { writeAtomically } from "../storage/atomic-write.ts";
import type { SecretStore } from "../storage/secret-store.ts";

export interface DoctorParts extends ClashParts {
  home: string;
  registry: Registry;
  secrets: SecretStore;
  http: HttpClient;
}

export interface DoctorOptions {
  selfTest?: boolean;
  /** Tests the app that the user clicks into, and not a window of our own. */
  app?: boolean;
  say(text: string): void;
}

async function sandboxCapability(): Promise<Capability> {
  const fault = await checkSandbox();
  const detail = fault ?? `Extensions run in isolated-vm, on Node ${process.versions.node}.`;
  return { name: "Sandbox", works: fault === undefined, detail };
}

async function desktopCapabilities(): Promise<Capability[]> {
  const desktop = await createDesktop();
  return desktop?.capabilities() ?? [{ name: "Keys", works: false, detail: describeNoDesktop() }];
}

function confinementCapability(): Capability {
  const confiner = os.findConfiner();
  const unconfined =
    "An extension's programs run with your full rights, as the consent dialog says.";
  const detail = confiner
    ? `An extension's programs are held to its permissions by ${confiner.name}.`
    : `${unconfined} ${os.explainNoConfiner?.() ?? ""}`.trim();
  return { name: "Confinement", works: confiner !== undefined, detail };
}

async function setupCapability(): Promise<Capability> {
  const setup = await os.setup(writeAtomically);
  const { fileTypes, startAtLogin } = await setup.status();
  const fault = await setup.fault();
  const login = `Start at login is ${startAtLogin ? "on" : "off"}.`;
  if (fault) {
    const command = startAtLogin ? "tabext setup" : "tabext setup --no-autostart";
    return { name: "Setup", works: false, detail: `${fault} Run "${command}". ${login}` };
  }
  const opening = fileTypes
    ? "Packages open on double-click."
    : 'Packages do not open on double-click yet. Run "tabext setup".';
  return { name: "Setup", works: fileTypes, detail: `${opening} ${login}` };
}

/** How requests would go out. It sends none. */
async function networkCapability(client: HttpClient): Promise<Capability> {
  const { certificates, faults } = await readAuthorities(process.env);
  const ways = ["HTTPS", "HTTP"].flatMap((name) => {
    try {
      const proxy = client.proxy(`${name.toLowerCase()}:`);
      return `${name} goes ${proxy ? `through ${describeProxy(proxy)}` : "out directly"}.`;
    } catch (error) {
      faults.push(messageOf(error));
      return [];
    }
  });
  const trust = `${certificates.length} certificate authorities are trusted.`;
  const detail = [...new Set(faults), ...ways, trust].join(" ");
  return { name: "Network", works: faults.length === 0, detail };
}

async function libraryCapability(parts: DoctorParts): Promise<Capability> {
  await Promise.all([parts.catalog.loadSteady(), activate(parts.registry.extensions, "start")]);
  await reportClashes(parts);
  const { steadySources, abbreviationCount } = parts.catalog;
  const failures = parts.catalog.loadFailures;
  const items = steadySources.reduce((sum, { index }) => sum + index.entries.length, 0);
  const enabled = parts.registry.extensions.length;
  const counts = `${enabled} enabled, with ${items} items and ${abbreviationCount} abbreviations`;
  const detail = [`${counts}, in ${parts.home}.`, ...failures].join(" ");
  return { name: "Extensions", works: failures.length === 0, detail };
}

async function trials({ selfTest, app, say }: DoctorOptions): Promise<Capability[]> {
  if (app) return (await import("./self-test/app-test.ts")).testApp(say);
  return selfTest ? (await import("./self-test/self-test.ts")).selfTest() : [];
}

/** What works on this machine, and how to mend the rest. */
export async function diagnose(
  parts: DoctorParts,
  options: DoctorOptions,
): Promise<{ capabilities: Capability[]; problems: OwnedProblem[]; isHealthy: boolean }> {
  const checks = await Promise.all([
    sandboxCapability(),
    libraryCapability(parts),
    desktopCapabilities(),
    uiCapabilities(),
    parts.secrets.describe().then((detail) => ({ name: "Secrets", works: true, detail })),
    networkCapability(parts.http),
    confinementCapability(),
    setupCapability(),
  ]);
  const tried = await trials(options);
  const problems = parts.problems.all();
  // What is merely absent, such as a display, is no failure.
  const isHealthy =
    [checks[0], ...tried].every(({ works }) => works) &&
    problems.every(({ severity }) => severity !== "error");
  return { capabilities: [...checks.flat(), ...tried], problems, isHealthy };
}
