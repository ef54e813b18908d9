import fc from "fast-check";
import { expect, test } from "vitest";
import { EditQueue } from "../../../host/desktop/editing/edit-queue.ts";

test("however keys and edits interleave, the text is what slow typing would give", async () => {
  const typing = fc.array(fc.constantFrom("a", "b", "!"), { maxLength: 20 });
  const property = fc.asyncProperty(fc.scheduler(), typing, async (scheduler, keys) => {
    const later = () => scheduler.schedule(Promise.resolve());
    const kept = [];
    let text = "";
    let isClosed = false;

    function deliver(key) {
      text += key;
      if (key !== "!") return;
      // As an intercepted key does, it stops the keys behind it at once.
      isClosed = true;
      void edits.add(() => later().then(() => void (text += "<edit>")));
    }
    const edits = new EditQueue({
      close: later,
      async drain() {
        await later();
        const key = kept.shift();
        if (key === undefined) isClosed = false;
        else deliver(key);
        return key === undefined;
      },
    });

    async function type() {
      for (const key of keys) {
        await later();
        if (isClosed) kept.push(key);
        else deliver(key);
      }
      await edits.idle();
    }
    await scheduler.waitFor(type());
    expect(text).toBe(keys.join("").replaceAll("!", "!<edit>"));
    expect(isClosed).toBe(false);
  });
  await fc.assert(property, { seed: 11, numRuns: 200 });
});
