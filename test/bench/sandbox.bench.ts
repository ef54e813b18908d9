import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { Sandbox } from "../../host/sandbox/sandbox.ts";
import { Scanner } from "../../host/services/files/scanner.ts";
import { createUser } from "../support/home.ts";
import { percentile, timeOf } from "./library.ts";

const CODE = `exports.activate = ({ macros }) => macros.register("shout", (text) => text.toUpperCase());`;
const MACRO_CALL = { name: "shout", now: 0, parts: [{ text: "hello", isValue: false }] };

function start(sandbox) {
  return sandbox.start({
    info: { identifier: "bench", name: "Bench", version: "1", platform: "linux", resident: true },
    script: { code: CODE },
    onCall: async () => undefined,
    onLog: () => {},
    onStop: () => {},
  });
}

async function timings(count, work) {
  const all = [];
  for (let run = 0; run < count; run++) all.push(await timeOf(work));
  return { median: percentile(all, 0.5), p95: percentile(all, 0.95) };
}

function row(what, { median, p95 }, target) {
  const measured = `${p95.toFixed(2)} ms (median ${median.toFixed(2)})`;
  return { what: `${what}, p95`, measured, target: `${target} ms`, met: p95 <= target };
}

async function measureIsolates() {
  const sandbox = new Sandbox();
  try {
    const warm = await start(sandbox);
    const shout = async (isolate) => {
      if ((await isolate.call("macros.run", MACRO_CALL)) !== "HELLO") throw new Error("Wrong text");
    };
    await timings(500, () => shout(warm));
    const calls = await timings(3000, () => shout(warm));
    const activations = await timings(40, async () => {
      const isolate = await start(sandbox);
      await shout(isolate);
      isolate.stop();
    });
    return [
      row("a warm call into an extension", calls, 1),
      row("a cold activation and its first call, in a running sandbox process", activations, 50),
    ];
  } finally {
    await sandbox.close();
  }
}

async function measureWalk() {
  const user = createUser();
  try {
    const root = user.folder("project", { ".gitignore": "*.log\nbuild/\n/dist\n**/tmp/*.o\n" });
    for (let folder = 0; folder < 5000; folder++) {
      const path = join(root, `part${folder % 50}`, `folder${folder}`);
      mkdirSync(path, { recursive: true });
      for (let file = 0; file < 20; file++) writeFileSync(join(path, `file${file}.ts`), "");
    }
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    const startedAt = performance.now();
    const request = { root, state: undefined, gitignore: true, ignore: ["node_modules"] };
    const { files } = await new Scanner().scan(request, new AbortController().signal);
    const took = performance.now() - startedAt;
    stalls.disable();
    if (files.split("\0").length !== 100_001) throw new Error("Wrong number of files");
    const measured = `${took.toFixed(0)} ms (host held up ${(stalls.max / 1e6).toFixed(0)} ms at most)`;
    return { what: "walking 100,000 files", measured, target: "1500 ms", met: took <= 1500 };
  } finally {
    await user.remove();
  }
}

export default async () => [...(await measureIsolates()), await measureWalk()];
