import { TabextError } from "@tabext/sdk";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PROVIDERS } from "../../../extensions-official/ai/providers.ts";

const MEMBERS = "choices message content refusal type text data id models name details".split(" ");

const { reply } = fc.letrec((tie) => ({
  reply: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom(null, "text", 1, true),
    fc.array(tie("reply"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...MEMBERS), tie("reply"), { minKeys: 3, maxKeys: 6 }),
  ),
}));

function outcomeOf(read) {
  try {
    return read();
  } catch (error) {
    return error;
  }
}

test.each([...PROVIDERS])(
  "any JSON from %s is read, or refused with a cause",
  (_name, { format }) => {
    const property = fc.property(reply, (body) => {
      const texts = [
        () => format.readReply(body).text,
        () =>
          format
            .readModels(body)
            .models.map(({ id }) => id)
            .join(),
      ];
      for (const outcome of texts.map(outcomeOf)) {
        if (typeof outcome !== "string") expect(outcome).toBeInstanceOf(TabextError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  },
);
