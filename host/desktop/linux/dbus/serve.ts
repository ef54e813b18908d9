import { Message, MessageFlag, type Variant } from "@jellybrick/dbus-next";
import type { Connection } from "./connection.ts";

const PROPERTIES = "org.freedesktop.DBus.Properties";
const INVALID_ARGS = "org.freedesktop.DBus.Error.InvalidArgs";

export interface Method {
  /** The type of each argument. `run` is called only with such arguments. */
  takes?: readonly string[];
  gives?: readonly string[];
  /** Gives a value for each type of `gives`, or nothing to refuse the arguments. */
  run(...args: never[]): unknown[] | undefined;
}

export interface Interface {
  methods?: Record<string, Method>;
  /** Others can only read them. */
  properties?(): Record<string, Variant>;
  signals?: Record<string, readonly string[]>;
}

/** All that is served at one path, by the names of the interfaces. */
export type Interfaces = Record<string, Interface>;

function describeArguments(types: readonly string[] = [], direction: "in" | "out"): string {
  return types.map((type) => `<arg type="${type}" direction="${direction}"/>`).join("");
}

function describe([name, { methods = {}, properties, signals = {} }]: [string, Interface]): string {
  const members: string[] = [];
  for (const [method, { takes, gives }] of Object.entries(methods)) {
    const args = describeArguments(takes, "in") + describeArguments(gives, "out");
    members.push(`<method name="${method}">${args}</method>`);
  }
  for (const [property, { signature }] of Object.entries(properties?.() ?? {})) {
    members.push(`<property name="${property}" type="${signature}" access="read"/>`);
  }
  for (const [signal, types] of Object.entries(signals)) {
    members.push(`<signal name="${signal}">${describeArguments(types, "out")}</signal>`);
  }
  return `<interface name="${name}">${members.join("")}</interface>`;
}

/** A caller's name must not find what every object inherits. */
export function ownValue<Value>(record: Record<string, Value> = {}, name = ""): Value | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

function withStandardInterfaces(own: Interfaces): Interfaces {
  const propertiesOf = (name: string): Record<string, Variant> =>
    ownValue(own, name)?.properties?.() ?? {};
  const Get: Method = {
    takes: ["s", "s"],
    gives: ["v"],
    run(owner: string, name: string) {
      const value = ownValue(propertiesOf(owner), name);
      return value && [value];
    },
  };
  const GetAll = { takes: ["s"], gives: ["a{sv}"], run: (owner: string) => [propertiesOf(owner)] };
  const Introspect: Method = {
    gives: ["s"],
    run: () => [`<node>${Object.entries(all).map(describe).join("")}</node>`],
  };
  const all: Interfaces = {
    ...own,
    [PROPERTIES]: { methods: { Get, GetAll } },
    "org.freedesktop.DBus.Introspectable": { methods: { Introspect } },
  };
  return all;
}

function answer(call: Message, { takes = [], gives = [], run }: Method): Message {
  const body = call.signature === takes.join("") ? run(...(call.body as never[])) : undefined;
  if (body) return Message.newMethodReturn(call, gives.join(""), body);
  return Message.newError(call, INVALID_ARGS, `${call.member} does not take these arguments.`);
}

/** Answers calls to one path. The library refuses those that no method is found for. */
export function serve(connection: Connection, path: string, own: Interfaces): void {
  const interfaces = withStandardInterfaces(own);
  connection.onCall((call) => {
    const method = ownValue(ownValue(interfaces, call.interface)?.methods, call.member);
    if (call.path !== path || !method) return false;
    const reply = answer(call, method);
    if (!(call.flags & MessageFlag.NO_REPLY_EXPECTED)) connection.send(reply);
    return true;
  });
}
