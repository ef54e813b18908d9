import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { openHost } from "../../host/app/host.ts";
import { atTerminal } from "../../host/cli/terminal.ts";
import { PackageStore } from "../../host/install/store.ts";
import { installPackage } from "../../host/tasks/install.ts";
import { createUser } from "../support/home.ts";
import { percentile } from "./library.ts";

const ROUNDS = 40;
const SENTENCE = "Write to help@example.org, or see example.com/faq before 12 March. ";

/** A mix like that of PopClip's collection, in which a quarter have a regex. */
const KINDS = [
  (n) => `url: https://example.com/${n}?q=***`,
  (n) => `url: app://***\nregex: (?s)^.{1,${200 + n}}$`,
  () => "key combo: command b\nrequirements: [text, paste]",
  () => "javascript: return popclip.input.text\nafter: paste-result",
  () => "shell script: cat\nrequirements: [urls]",
  (n) => `url: app://***\nregex: '\\b\\d{${1 + (n % 5)}}\\b'`,
  () => "url: app://***\nrequirements: [option-on=1]\noptions: [{ identifier: on, type: boolean }]",
  () => "url: mailto:***\nrequirements: [email]",
];

async function timeOffers(host, text, rounds) {
  const times = [];
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await host.actions.offer({ text, editable: true, app: undefined, page: undefined });
    times.push(performance.now() - start);
    await sleep(5);
  }
  return times;
}

/** The longest pause of the thread that serves keys, in milliseconds. */
async function longestStall(host, text) {
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  stalls.enable();
  await timeOffers(host, text, 5);
  stalls.disable();
  return stalls.max / 1e6;
}

/** The host's share of the way from mouse up to the bar. popup.bench.ts times all of it. */
export default async function benchBar() {
  const user = createUser();
  const install = (name, config) =>
    installPackage(
      new PackageStore(user.home),
      { text: `#popclip\nname: ${name}\n${config}` },
      { consent: async () => true },
    );
  for (let n = 0; n < 200; n++) await install(`Action ${n}`, KINDS[n % KINDS.length](n));
  const host = await openHost(atTerminal({ home: user.home, quiet: true }));
  try {
    const times = await timeOffers(host, SENTENCE, ROUNDS);
    const medianFor = async (size) =>
      percentile(await timeOffers(host, SENTENCE.repeat(size / SENTENCE.length), 7), 0.5);
    const [small, large] = [await medianFor(100_000), await medianFor(1_000_000)];
    const largeStall = await longestStall(host, SENTENCE.repeat(1_000_000 / SENTENCE.length));

    await install("Runaway", "url: app://***\nregex: ^(a+)+$");
    await host.registry.reload();
    const stall = await longestStall(host, `${"a".repeat(60)}!`);

    const p95 = percentile(times, 0.95);
    return [
      {
        what: "choosing among 200 packages' actions for a sentence, p95",
        measured: `${p95.toFixed(1)} ms (the first time ${times[0].toFixed(0)} ms)`,
        target: "20 of the bar's 50 ms",
        met: p95 <= 20,
      },
      {
        what: "the same for 100 kB and for 1 MB, median",
        measured: `${small.toFixed(0)} and ${large.toFixed(0)} ms`,
        target: "at most ten times",
        met: large <= 10 * small,
      },
      {
        what: "the longest that typing waits for a selection of 1 MB",
        measured: `${largeStall.toFixed(0)} ms`,
        target: "16 ms",
        met: largeStall <= 16,
      },
      {
        what: "the longest that typing waits while a regex runs away",
        measured: `${stall.toFixed(0)} ms`,
        target: "16 ms",
        met: stall <= 16,
      },
    ];
  } finally {
    await host.close();
    await user.remove();
  }
}
