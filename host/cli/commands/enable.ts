import type { Command } from "commander";
import { defineSwitch } from "../switch-command.ts";

export default function define(command: Command): void {
  defineSwitch(command.description("Turn an extension on"), true);
}
