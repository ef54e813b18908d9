import { type Json, TabextError, type ViewDeclaration } from "@tabext/sdk";
import * as v from "valibot";
import { Emitter } from "../base/emitter.ts";
import type { Extension } from "../extensions/extension.ts";
import { fromExtension, JsonValue } from "../extensions/from-extension.ts";
import type { Frontend } from "../extensions/frontend.ts";
import type { Registry } from "../extensions/registry.ts";

export interface ContributedView extends ViewDeclaration {
  extension: Extension;
}

/** The pages that extensions add to the library window. */
export class Views {
  /** An extension has a message for the open copies of one of its pages. */
  readonly posted = new Emitter<{ extension: string; view: string; message: Json }>();
  readonly #registry: Registry;

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  list(): ContributedView[] {
    return this.#registry.extensions.flatMap((extension) =>
      extension.package.manifest.views.map((view) => ({ ...view, extension })),
    );
  }

  find(identifier: string, id: string): ContributedView {
    const view = this.list().find(
      (each) => each.extension.identifier === identifier && each.id === id,
    );
    if (view) return view;
    throw new TabextError("not-found", `${identifier} has no view "${id}".`);
  }

  /** Passes a page's request to its extension. Any dialog that it opens shows on `frontend`. */
  async request(
    identifier: string,
    id: string,
    request: Json,
    frontend?: Frontend,
  ): Promise<Json | undefined> {
    const { extension, title } = this.find(identifier, id);
    const options = { invocation: frontend && { frontend }, patient: true };
    const answer = await extension.call("views.request", { id, request }, options);
    return fromExtension(v.optional(JsonValue), answer, `The answer to ${title} is not usable`);
  }
}
