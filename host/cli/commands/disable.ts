import type { Command } from "../command.ts";
import { defineSwitch } from "./enable.ts";

export default function define(command: Command): void {
  defineSwitch(command.description("Turn an extension off, and keep its data"), false);
}
