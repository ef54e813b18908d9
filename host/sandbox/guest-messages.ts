import * as v from "valibot";
import type { Message, Report } from "../../sdk/runtime/messages.ts";
import { type Packet, unpack } from "../../sdk/runtime/wire.ts";

const MAX_TEXT_LENGTH = 10_000;

const Text = v.pipe(
  v.string(),
  v.transform((text) => text.slice(0, MAX_TEXT_LENGTH)),
);

const Code = v.picklist([
  "denied",
  "invalid",
  "not-found",
  "limit",
  "timeout",
  "cancelled",
  "unavailable",
  "settings",
  "failed",
]);

const Failure = v.object({
  code: v.fallback(Code, "failed"),
  message: v.fallback(Text, "It failed, and gave no message."),
  stack: v.fallback(v.optional(Text), undefined),
});

const Anything = v.optional(v.unknown());

const GuestMessage = v.variant("type", [
  v.object({ type: v.literal("call"), id: v.number(), method: Text, params: Anything }),
  v.object({
    type: v.literal("answer"),
    id: v.number(),
    outcome: v.object({ value: Anything, failure: v.optional(Failure) }),
  }),
  v.object({ type: v.literal("cancel"), id: v.number() }),
  v.object({ type: v.literal("log"), level: Text, text: Text }),
  v.object({ type: v.literal("uncaught"), failure: Failure }),
]);

/** An extension shares its isolate with the runtime, so it can forge any packet. */
export function readGuestMessage(packet: Packet): Message | Report | undefined {
  try {
    return v.parse(GuestMessage, unpack(packet));
  } catch {
    return undefined;
  }
}
