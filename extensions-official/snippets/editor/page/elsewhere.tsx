import type { VNode } from "preact";
import { Banner } from "../../page/widgets.tsx";
import { CONTENT_FIELDS } from "../../snippet/snippet.ts";
import type { Detail, Overview } from "../editor-requests.ts";
import type { Draft } from "./use-draft.ts";

function describeLoss({ home, isDeleted }: Detail): string {
  if (home === "config")
    return "This snippet has left config.json. Saving keeps it in your library.";
  const what = isDeleted ? "is in Recently Deleted now" : "was erased elsewhere";
  return `This snippet ${what}. Saving brings it back.`;
}

/** Tells what has happened to the open snippet outside of this form. */
export function Elsewhere(props: { draft: Draft; detail: Detail; overview: Overview }): VNode {
  const { isGone, contested } = props.draft;
  const names = Object.keys(contested);
  const others = names.filter((name) => !CONTENT_FIELDS.includes(name));
  const values = others.map((name) => {
    const category = props.overview.categories.find(({ id }) => id === contested[name]);
    const value = name === "category" ? category?.name : contested[name];
    const shownName = name === "label" ? "title" : name.replace("_", " ");
    return `the ${shownName} to ${value === undefined ? "none" : `“${value}”`}`;
  });
  const remarks = [
    isGone && describeLoss(props.detail),
    others.length < names.length && "Its text was changed elsewhere. Saving keeps that as a copy.",
    values.length > 0 && `An edit elsewhere has set ${values.join(", ")}. Saving replaces that.`,
  ];
  return <Banner tone="warning" text={remarks.filter(Boolean).join(" ")} />;
}
