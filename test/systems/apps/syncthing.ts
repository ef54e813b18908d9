import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import { freePort } from "../../support/free-port.ts";
import { writeFiles } from "../../support/home.ts";

/** With these it talks to nobody but the peers that it is given. */
const OPTIONS = {
  globalAnnounceEnabled: false,
  localAnnounceEnabled: false,
  relaysEnabled: false,
  natEnabled: false,
  stunKeepaliveStartS: 0,
  crashReportingEnabled: false,
  urAccepted: -1,
  autoUpgradeIntervalH: 0,
  startBrowser: false,
  setLowPriority: false,
  reconnectionIntervalS: 5,
};

function configOf({ folder, address }, all) {
  const options = Object.entries({ ...OPTIONS, listenAddress: address });
  return `<configuration version="36">
    <folder id="tabext" path="${folder}" fsWatcherEnabled="true" fsWatcherDelayS="1" rescanIntervalS="5">
      ${all.map(({ id }) => `<device id="${id}"/>`).join("")}
    </folder>
    ${all.map((peer) => `<device id="${peer.id}"><address>${peer.address}</address></device>`).join("")}
    <gui enabled="false"/>
    <options>${options.map(([name, value]) => `<${name}>${value}</${name}>`).join("")}</options>
  </configuration>`;
}

async function createPeer(user) {
  const home = user.folder("syncthing");
  const env = { PATH: process.env.PATH, HOME: user.root, STMONITORED: "yes" };
  const run = (...args) => promisify(execFile)("syncthing", [...args, `--home=${home}`], { env });
  await run("generate", "--no-default-folder", "--skip-port-probing");
  let child;
  const peer = {
    home,
    folder: user.folder("Sync"),
    id: (await run("serve", "--device-id")).stdout.trim(),
    address: `tcp://127.0.0.1:${await freePort()}`,
    start() {
      child = spawn("syncthing", ["serve", "--no-restart", `--home=${home}`], {
        env,
        stdio: "ignore",
      });
    },
    async stop() {
      if (child?.kill()) await once(child, "exit");
    },
  };
  onTestFinished(peer.stop);
  return peer;
}

/** A Syncthing for each user, not yet started, which share their `folder`. */
export async function createSyncthings(users) {
  const peers = [];
  for (const user of users) peers.push(await createPeer(user));
  for (const peer of peers) writeFiles(peer.home, { "config.xml": configOf(peer, peers) });
  return peers;
}
