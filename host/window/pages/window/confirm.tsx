import type { Question } from "@tabext/sdk";
import { render } from "preact";
import type { DialogGesture } from "../../../panels/contents.ts";
import { QuestionDialog } from "../dialogs/question.tsx";

/** Asks a question that is the window's own. It starts on Cancel, since each is about a loss. */
export function confirmLoss(question: Question): Promise<boolean> {
  const box = document.body.appendChild(document.createElement("dialog"));
  box.className = "floating centered";
  box.setAttribute("aria-label", "Confirm");
  box.showModal();
  return new Promise((resolve) => {
    box.addEventListener("close", () => {
      box.remove();
      resolve(box.returnValue === "agree");
    });
    const send = (gesture: DialogGesture): void => box.close(gesture.type);
    render(<QuestionDialog question={question} cautious send={send} />, box);
  });
}
