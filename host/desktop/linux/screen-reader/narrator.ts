import type { SurfaceKind } from "../../ui.ts";
import { ScreenReader } from "./screen-reader.ts";

/** These pass by themselves, which is no reason to stop reading them. */
const READ_TO_THE_END: readonly SurfaceKind[] = ["notices", "progress"];

/** Tells a screen reader what is new on the panels. */
export class Narrator {
  readonly #reader: ScreenReader;
  readonly #lines = new Map<SurfaceKind, string[]>();
  #lastToSpeak: SurfaceKind | undefined;

  constructor(env: NodeJS.ProcessEnv) {
    this.#reader = new ScreenReader(env);
  }

  shown(kind: SurfaceKind, spoken: string): void {
    const lines = spoken.split("\n");
    const news = lines.filter((line) => !this.#lines.get(kind)?.includes(line)).join("\n");
    this.#lines.set(kind, lines);
    if (news === "") return;
    this.#lastToSpeak = kind;
    this.#reader.say(news);
  }

  hidden(kind: SurfaceKind): void {
    this.#lines.delete(kind);
    if (kind === this.#lastToSpeak && !READ_TO_THE_END.includes(kind)) this.#reader.hush();
  }

  stop(): void {
    this.#reader.stop();
  }
}
