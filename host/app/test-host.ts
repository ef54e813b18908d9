import { tabextHome } from "../os/paths.ts";
import { withScratchFolder } from "../os/scratch-folder.ts";
import type { Package } from "../packages/package.ts";
import { TestBed, TestUser } from "../tasks/authoring/test-bed.ts";
import type { WithTestBed } from "../tasks/authoring/test-file.ts";
import { runningPorts } from "../tasks/running-host.ts";
import { type HostOptions, withHost } from "./host.ts";

/** Runs each of an author's tests against the package in a new host, with a home of its own. */
export function testBedsFor(
  loaded: Package,
  dialogsWith: ConstructorParameters<typeof TestUser>[0],
): WithTestBed {
  return (log, work) =>
    withScratchFolder((home) => {
      const user = new TestUser(dialogsWith);
      const options: HostOptions = {
        home,
        cwd: loaded.folder,
        warm: true,
        frontend: () => user,
        log: (_extension, _level, text) => log(text),
        ownPorts: () => runningPorts(tabextHome()),
      };
      return withHost(options, async (host) => {
        host.problems.appeared.on((problems) => problems.forEach(({ message }) => log(message)));
        const dataFolder = host.store.dataFolder(loaded.manifest.identifier);
        const extension = await host.registry.adopt(loaded, dataFolder);
        await work(new TestBed({ ...host, user }, extension, log)).finally(() =>
          host.secrets.eraseAll(dataFolder),
        );
      });
    });
}
