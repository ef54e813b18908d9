import { USUAL_DELIVERY } from "../../engine/delivery.ts";
import type { Edit, EditOutcome } from "../../engine/input.ts";
import type { CaretMark } from "../desktop.ts";
import { EditTurn } from "./edit-turn.ts";
import { Hands } from "./hands.ts";
import { stands } from "./likeness.ts";
import type { EditPorts, RelayedKey, Sight } from "./ports.ts";
import { type Experience, MARGIN, usualPatience, Watcher } from "./watcher.ts";

/** Few, so that a word which the app has corrected further back does not matter. */
const LAST_KEYS = 3;

/** The editing policy of every desktop. Call it only while the user's keys are kept back. */
export class Editor {
  readonly #ports: EditPorts;
  readonly #experience: Experience = {};
  #delivery = USUAL_DELIVERY;
  /** The last window that was seen to ignore the key for pasting. */
  #withoutPaste: string | undefined;

  constructor(ports: EditPorts) {
    this.#ports = ports;
  }

  async apply(edit: Edit): Promise<EditOutcome> {
    const { focus } = this.#ports;
    const window = focus.window();
    this.#delivery = edit.delivery ?? USUAL_DELIVERY;
    const watcher = this.#watcher();
    const turn = new EditTurn({
      ports: this.#ports,
      watcher,
      hands: this.#hands(watcher),
      insert: this.#delivery.insert,
      prefersKeys:
        focus.kind() === "keys-first" || (window !== undefined && window === this.#withoutPaste),
      onPasteIgnored: () => (this.#withoutPaste = window),
    });
    return turn.run(edit);
  }

  /** Sends on a key of the user's that was kept back, and waits until the app has taken it. */
  relay(key: RelayedKey): Promise<void> {
    return this.#hands(this.#watcher()).relay(key);
  }

  /** Gives the way back to the caret's place, if the field can be read and nothing is selected. */
  async markCaret(typed: string): Promise<CaretMark | undefined> {
    const watcher = this.#watcher();
    if (!(await watcher.look(0)) || (await this.#ports.field?.isStandIn())) return undefined;
    const hasCaughtUp = ({ before }: Sight): boolean =>
      stands(before, { text: typed.slice(-LAST_KEYS) });
    const sight = await watcher.watch({
      reach: MARGIN,
      isAwaited: hasCaughtUp,
      patience: (seen) => watcher.patience(seen),
    });
    if (!sight || sight.hasSelection || !hasCaughtUp(sight)) return undefined;
    const isAwaited = ({ state, before }: Sight): boolean =>
      state === sight.state && before === sight.before;
    return async () => {
      await sight.focus?.();
      await sight.placeCaret?.(0);
      const now = await this.#watcher().watch({
        reach: MARGIN,
        isAwaited,
        patience: usualPatience,
      });
      return now !== undefined && isAwaited(now);
    };
  }

  #watcher(): Watcher {
    return new Watcher(this.#ports, this.#experience);
  }

  #hands(watcher: Watcher): Hands {
    return new Hands(this.#ports, watcher, this.#delivery.keyDelay);
  }
}
