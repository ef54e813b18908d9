import { LOCKS } from "../../linux/keysyms.ts";
import type { KeyNews, News, Watch } from "../protocol.ts";
import type { RawKey } from "./compositor.ts";
import type { Fingers } from "./fingers.ts";

/** A host that hangs holds up the keyboard for at most `asks` times this, and one more. */
const PATIENCE = { ms: 100, asks: 7 };

/** While a key is kept for longer, the focus may move to where its release goes unheard. */
const BRIEF_MS = 150;

interface Kept {
  key: RawKey;
  isReported: boolean;
  since: number;
}

const isAmong = (strokes: Watch["strokes"], { keycode, mods }: RawKey): boolean =>
  strokes.some(([code, mask]) => code === keycode && mask === (mods & ~LOCKS));

/**
 * Stands between the user's keys and the app. A key passes at once, and is reported afterwards. Only
 * a wanted key, a lead-in or an edit keeps keys back, and only for as long as the host answers.
 */
export class Valve {
  /** Keys are a password, or go to no app. They pass unreported. */
  isPrivate = true;
  readonly #fingers: Fingers;
  readonly #tell: (news: News) => void;
  readonly #kept: Kept[] = [];
  #watch: Watch | undefined;
  #state: "flowing" | "holding" | "lapsed" = "flowing";
  #reported = 0;
  #hasGap = false;
  #lastPress: number | undefined;
  #unanswered = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(fingers: Fingers, tell: (news: News) => void) {
    this.#fingers = fingers;
    this.#tell = tell;
  }

  get isHolding(): boolean {
    return this.#state === "holding";
  }

  /** What the host sends then was meant for an earlier moment. */
  get hasLapsed(): boolean {
    return this.#state === "lapsed";
  }

  watch(watch: Watch | undefined): void {
    const isNewHost = this.#watch === undefined;
    this.#watch = watch;
    this.#hasGap &&= !isNewHost;
    if (watch) return void (this.#fingers.modifierKeys = new Map(watch.modifierKeys));
    this.#flow();
    this.#reported = 0;
  }

  hear(key: RawKey): void {
    if (!key.isDown) return this.#hearRelease(key);
    const watch = this.#watch;
    const isHeard = watch !== undefined && !this.hasLapsed && (watch.takesAll || !this.isPrivate);
    if (this.#fingers.isModifier(key)) return this.#passInTurn(key);
    this.#hasGap ||= !isHeard;
    if (!isHeard) return this.#passInTurn(key);
    if (this.#hasGap) this.#tell({ type: "gap" });
    this.#hasGap = false;

    if (this.isHolding || watch.takesAll || isAmong(watch.strokes, key)) {
      this.#state = "holding";
      this.#keep(key, true);
      return this.#report(key, "kept");
    }
    this.#fingers.pass(key);
    if (isAmong(watch.leadIns, key)) this.#state = "holding";
    this.#report(key, this.isHolding ? "leads" : "passed");
  }

  hold(): void {
    if (!this.hasLapsed) this.#state = "holding";
  }

  answer(passes: boolean): void {
    const index = this.#kept.findIndex(({ isReported }) => isReported);
    const key = this.#kept[index]?.key;
    if (!key) return;
    this.#passOldest(passes ? index + 1 : index);
    if (!passes) {
      this.#kept.shift();
      this.#fingers.swallow(key);
    }
    // Left down behind other keys, it would repeat in the app.
    const release = this.#kept.findIndex((later) => later.key.keycode === key.keycode);
    if (this.#kept[release]?.key.isDown !== false) return;
    for (const later of this.#kept.splice(release, 1)) this.#fingers.pass(later.key);
  }

  open(seen: number): boolean {
    if (this.hasLapsed) return true;
    const isDone = seen === this.#reported && !this.#kept.some(({ isReported }) => isReported);
    if (isDone) this.#flow();
    return isDone;
  }

  resume(): void {
    if (this.hasLapsed) this.#flow();
  }

  noteHostAlive(): void {
    this.#unanswered = 0;
  }

  #hearRelease(key: RawKey): void {
    if (key.keycode === this.#lastPress && this.#watch && !this.hasLapsed) {
      this.#lastPress = undefined;
      this.#tell({ type: "released" });
    }
    const hasPassed = !this.#kept.some((kept) => kept.key.keycode === key.keycode);
    if (hasPassed && !this.#fingers.isModifier(key)) this.#fingers.pass(key);
    else this.#passInTurn(key);
  }

  #passInTurn(key: RawKey): void {
    if (this.isHolding) this.#keep(key, false);
    else this.#fingers.pass(key);
  }

  #report({ keycode, mods, group, keysym }: RawKey, fate: KeyNews["fate"]): void {
    this.#reported += 1;
    this.#lastPress = keycode;
    this.#tell({ type: "key", keycode, mods, group, keysym, fate });
  }

  #keep(key: RawKey, isReported: boolean): void {
    this.#kept.push({ key, isReported, since: Date.now() });
    this.#timer ??= setTimeout(() => this.#askForLife(), PATIENCE.ms);
  }

  #askForLife(): void {
    if (++this.#unanswered <= PATIENCE.asks) {
      this.#tell({ type: "waiting" });
      this.#timer = setTimeout(() => this.#askForLife(), PATIENCE.ms);
      return;
    }
    this.#timer = undefined;
    this.#flow();
    this.#state = "lapsed";
    this.#tell({ type: "lapsed" });
  }

  #flow(): void {
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#unanswered = 0;
    this.#state = "flowing";
    this.#passOldest(this.#kept.length);
  }

  #passOldest(count: number): void {
    for (let kept, left = count; left > 0 && (kept = this.#kept.shift()); left--) {
      const { key, since } = kept;
      const isStale = key.isDown && Date.now() - since > BRIEF_MS;
      const mayStick = isStale && !this.#kept.some((later) => later.key.keycode === key.keycode);
      if (mayStick) this.#fingers.passBriefly(key);
      else this.#fingers.pass(key);
    }
  }
}
