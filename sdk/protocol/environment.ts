import type { Json, Problem, RichText } from "../api/common.ts";
import type { ConfigEdit, ConfigProblem, ConfigSection, Project } from "../api/config.ts";
import type { Answer, Form, OptionValue, PopupPlacement, Question, Severity } from "../api/ui.ts";

declare module "./bridge.ts" {
  interface HostMethods {
    "options.all"(params: undefined): Record<string, OptionValue>;
    "options.set"(params: { id: string; value: OptionValue }): void;
    "ui.notify"(params: { message: string; severity: Severity }): void;
    "ui.prompt"(params: Form): Record<string, string> | undefined;
    "ui.confirm"(params: Question): Answer;
    "ui.openWindow"(params: { page?: { view: string } | "options" | undefined }): void;
    "ui.openPalette"(params: undefined): void;
    "ui.placePopup"(params: { placements: readonly PopupPlacement[] }): void;
    "ui.setProblems"(params: { group: string; problems: readonly Problem[] }): void;
    "config.get"(params: { key: string }): ConfigSection;
    "config.getText"(params: { key: string }): string | undefined;
    "config.settings"(params: undefined): Record<string, Json>;
    "config.edit"(params: { edits: readonly ConfigEdit[] }): void;
    "config.report"(params: { key: string; problems: readonly ConfigProblem[] }): void;
    "projects.current"(params: undefined): Project | undefined;
    "projects.checkTrust"(params: { commands: readonly string[] }): boolean[];
    "clipboard.read"(params: undefined): RichText;
    "clipboard.write"(params: RichText): void;
    "desktop.paste"(params: RichText): void;
    "desktop.show"(params: { text: string }): void;
    "desktop.open"(params: { url: string }): void;
    "desktop.pressKeys"(params: { combos: readonly string[] }): void;
    "desktop.readField"(params: undefined): string | undefined;
    "desktop.replaceField"(params: { text: string }): void;
  }

  interface GuestMethods {
    "options.suggest"(params: { id: string }): readonly string[];
    "options.changed"(params: undefined): void;
    "config.changed"(params: undefined): void;
  }
}
