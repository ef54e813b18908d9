import * as v from "valibot";
import type { Caller } from "../extensions/extension.ts";
import { Key } from "../extensions/from-extension.ts";
import { requirePermission } from "../permissions/require.ts";
import type { SecretStore } from "../storage/secret-store.ts";
import { atMostAtOnce, type ServiceTable } from "./table.ts";

export function addSecretsService(table: ServiceTable, store: SecretStore): void {
  const inTurn = atMostAtOnce(1);

  function withSecret<Result>(
    caller: Caller,
    key: string,
    use: (dataFolder: string, storedKey: string) => Promise<Result>,
  ): Promise<Result> {
    requirePermission(caller.extension, "secrets");
    // The prefix keeps these apart from secret options, which lie in the same store.
    return inTurn(caller, () => use(caller.extension.dataFolder, `own:${key}`));
  }

  table.add("secrets.get", v.object({ key: Key }), ({ key }, caller) =>
    withSecret(caller, key, (folder, storedKey) => store.get(folder, storedKey)),
  );
  table.add("secrets.set", v.object({ key: Key, value: v.string() }), ({ key, value }, caller) =>
    withSecret(caller, key, (folder, storedKey) => store.set(folder, storedKey, value)),
  );
  table.add("secrets.delete", v.object({ key: Key }), ({ key }, caller) =>
    withSecret(caller, key, (folder, storedKey) => store.delete(folder, storedKey)),
  );
}
