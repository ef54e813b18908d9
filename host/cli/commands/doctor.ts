import type { Command } from "commander";
import type { Host } from "../../app/host.ts";
import { printable } from "../../base/quoting.ts";
import { reportClashes } from "../../contributions/sources/clash-watch.ts";
import { createDesktop, describeNoDesktop, uiCapabilities } from "../../desktop/current.ts";
import type { Capability } from "../../desktop/desktop.ts";
import { describeOwnedProblem } from "../../extensions/problems.ts";
import { describeNetwork } from "../../net/describe.ts";
import { os } from "../../os/current.ts";
import { checkSandbox } from "../../sandbox/sandbox.ts";
import { writeAtomically } from "../../storage/atomic-write.ts";
import { loadFailures } from "../../tasks/expand.ts";
import { withHost } from "../host.ts";
import { printJson } from "../output.ts";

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

async function networkCapability({ http }: Host): Promise<Capability> {
  return { name: "Network", ...(await describeNetwork(http)) };
}

async function libraryCapability(host: Host): Promise<Capability> {
  await Promise.all([host.catalog.loadSteady(), host.activateAtStart()]);
  await reportClashes(host);
  const { steadySources, abbreviationCount } = host.catalog;
  const failures = loadFailures(host);
  const items = steadySources.reduce((sum, { index }) => sum + index.entries.length, 0);
  const enabled = host.registry.extensions.length;
  const counts = `${enabled} enabled, with ${items} items and ${abbreviationCount} abbreviations`;
  return {
    name: "Extensions",
    works: failures.length === 0,
    detail: [`${counts}, in ${host.home}.`, ...failures].join(" "),
  };
}

interface Flags {
  json?: boolean;
  selfTest?: boolean;
  app?: boolean;
}

async function trials({ selfTest, app }: Flags): Promise<Capability[]> {
  if (app) return (await import("../../tasks/self-test/app-test.ts")).testApp();
  return selfTest ? (await import("../../tasks/self-test/self-test.ts")).selfTest() : [];
}

async function run(flags: Flags): Promise<void> {
  await withHost({ cwd: ".", quiet: true }, async (host) => {
    const checks = await Promise.all([
      sandboxCapability(),
      libraryCapability(host),
      desktopCapabilities(),
      uiCapabilities(),
      host.secrets.describe().then((detail) => ({ name: "Secrets", works: true, detail })),
      networkCapability(host),
      confinementCapability(),
      setupCapability(),
    ]);
    const tried = await trials(flags);
    if (tried.some(({ works }) => !works)) process.exitCode = 1;
    const capabilities = [...checks.flat(), ...tried];
    const problems = host.problems.all();
    // What is merely absent, such as a display, is no failure.
    if (!checks[0].works || problems.some(({ severity }) => severity === "error")) {
      process.exitCode = 1;
    }
    if (flags.json) return printJson({ capabilities, problems });

    const width = Math.max(...capabilities.map(({ name }) => name.length));
    for (const { name, works, detail } of capabilities) {
      console.log(printable(`${works ? "✓" : "✗"} ${name.padEnd(width)}  ${detail}`));
    }
    if (problems.length > 0) console.log();
    for (const problem of problems) {
      console.log(printable(`${problem.severity}: ${describeOwnedProblem(problem)}`));
    }
  });
}

export default function define(command: Command): void {
  command
    .description("Show what works on this machine, and how to mend the rest")
    .option("--json", "print {capabilities, problems}")
    .option("--self-test", "also type into a window of its own, and report each thing tried")
    .option("--app", "test the app that you click into instead, and name the setting that it needs")
    .addHelpText(
      "after",
      "\nIt exits with 1 when the sandbox does not run, a config or an extension has an error,\nor a part of the self-test fails.",
    )
    .action(run);
}
