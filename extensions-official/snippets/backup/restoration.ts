import { messageOf, TabextError } from "@tabext/sdk";
import type { Context } from "../context.ts";
import type { Library } from "../library/library.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isSame } from "../storage/json.ts";
import { SYNC_LOCK } from "../sync/state-file.ts";
import { DEFAULT_FOLDER, writeTimestamped } from "./back-up.ts";
import { type Backup, readBackup } from "./backup-file.ts";
import { type Change, countChanges } from "./change.ts";
import { readConfigTexts } from "./config-snapshot.ts";
import type { RestorePlan } from "./restore-plan.ts";

/** The most that the host takes in one call. */
const EDITS_AT_ONCE = 50_000;
const SPREADS = "Sync is on, so your other devices get these changes too.";

export const NOTHING_TO_RESTORE = "Everything is already as in the backup.";

const signatureOf = (change: Change): string => fingerprint(JSON.stringify(change));

/** A restore that waits for the user's consent. It does only what is in {@link changes}. */
export class Restoration {
  readonly path: string;
  /** Names what the backup holds that cannot be restored. */
  readonly ignored: readonly string[];
  changes: readonly Change[] = [];
  /** How many changes, at the start of the list, have come up since the user last saw it. */
  lateCount = 0;
  readonly #context: Context;
  readonly #saved: Backup;

  private constructor(context: Context, path: string, saved: Backup, ignored: readonly string[]) {
    this.#context = context;
    this.path = path;
    this.#saved = saved;
    this.ignored = ignored;
  }

  static async open(context: Context, path: string): Promise<Restoration> {
    const { backup, ignored } = await readBackup(context.tabext.files, path);
    const restoration = new Restoration(context, path, backup, ignored);
    restoration.changes = (await restoration.#plan(await context.library.read())).changes;
    return restoration;
  }

  get summary(): string {
    const { added, changed, removed } = countChanges(this.changes);
    return `${added} to add, ${changed} to change, ${removed} to remove.`;
  }

  async warnings(): Promise<string[]> {
    const isSynced = (await this.#context.preferences.read()).sync_folder !== undefined;
    return isSynced ? [SPREADS, ...this.ignored] : [...this.ignored];
  }

  /**
   * Backs up the present state, restores, and gives the file that undoes it. If there is more to
   * do than was listed, it only lists that too, and gives `undefined`.
   */
  async apply(): Promise<string | undefined> {
    const { tabext, library } = this.#context;
    let undo: string | undefined;
    // Under the two locks, no save and no sync comes between the check and the change.
    const restoring = tabext.files.withLock(SYNC_LOCK, async () => {
      let agreed: RestorePlan | undefined;
      await library.update(async (current) => {
        const plan = await this.#plan(current);
        this.#list(plan.changes);
        if (this.lateCount > 0) return current;
        undo = await writeTimestamped(tabext, DEFAULT_FOLDER, plan.present, "before-restore");
        agreed = plan;
        return plan.library;
      });
      // What leaves the file is in Recently Deleted by now, so a kill loses none of it.
      if (agreed) await this.#editConfig(agreed);
    });
    await restoring.catch((error: unknown) => {
      if (undo === undefined) throw error;
      const message = `${messageOf(error)} The restore is not complete. The state before it is in ${undo}`;
      throw new TabextError("failed", message);
    });
    return undo;
  }

  describeOutcome(undo: string): string {
    const { added, changed, removed } = countChanges(this.changes);
    return `Restored: ${added} added, ${changed} changed, ${removed} removed. To undo it, restore ${undo}`;
  }

  async #plan(current: Library): Promise<RestorePlan> {
    // What reads comments is evaluated only when it is needed.
    const { planRestore } = await import("./restore-plan.ts");
    return planRestore(this.#context.tabext.config, current, this.#saved);
  }

  #list(changes: readonly Change[]): void {
    const seen = new Map<string, number>();
    for (const signature of this.changes.map(signatureOf)) {
      seen.set(signature, (seen.get(signature) ?? 0) + 1);
    }
    const [late, listed]: [Change[], Change[]] = [[], []];
    for (const change of changes) {
      const signature = signatureOf(change);
      const left = seen.get(signature) ?? 0;
      seen.set(signature, left - 1);
      (left > 0 ? listed : late).push(change);
    }
    this.changes = late.concat(listed);
    this.lateCount = late.length;
  }

  async #editConfig({ present, edits }: RestorePlan): Promise<void> {
    const { config } = this.#context.tabext;
    if (edits.length === 0) return;
    if (!isSame(present.config?.texts, await readConfigTexts(config))) {
      throw new TabextError("failed", "config.json was saved meanwhile. Try again.");
    }
    for (let start = 0; start < edits.length; start += EDITS_AT_ONCE) {
      await config.edit(edits.slice(start, start + EDITS_AT_ONCE));
    }
  }
}
