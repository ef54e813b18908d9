import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { withoutKeyring } from "../support/no-keyring.ts";
import { openWriter } from "./apps/office.ts";
import { openZsh } from "./apps/terminals.ts";
import { lacksApps, useDesk } from "./desk.ts";

const html =
  '<input id="guarded" size="90" onpaste="return false"><input id="secret" type="password">';

describe.skipIf(lacksApps)("doctor --self-test --app, beside a running host", () => {
  const desk = useDesk((screen) => screen.openChromium({ html }));

  async function tryOut(field) {
    const { user, screen } = desk;
    const env = { ...screen.env, ...withoutKeyring(user) };
    const doctor = user.launch(["doctor", "--self-test", "--app", "--json"], { env });
    const [report, exited] = [text(doctor.stdout), once(doctor, "exit")];
    expect(String(await once(doctor.stderr, "data"))).toContain("type 123");
    await field.enter();
    await screen.type("123", 80);
    const [code] = await exited;
    return { code, ...JSON.parse(await report).capabilities.at(-1) };
  }

  test("an app that needs no setting gets one text", async () => {
    const writer = await openWriter(desk.screen);
    const detail = expect.stringContaining("with no setting");
    expect(await tryOut(writer)).toMatchObject({ code: 0, works: true, detail });
    expect(await writer.text()).toBe('{"insert": "auto", "key_delay": 0}');
  });

  test("for a field that refuses pastes, it names a setting that works", async () => {
    const field = desk.app.field("#guarded");
    const { code, detail } = await tryOut(field);
    const settings = JSON.parse(`{${/"app_insertion".*/.exec(detail)[0]}}`);
    expect(settings).toEqual({ app_insertion: { Chromium: { insert: "type", key_delay: 0 } } });
    expect(code).toBe(0);
  });

  test("where it cannot read, it leaves each way's text to be judged by eye", async () => {
    const zsh = await openZsh(desk.screen);
    const detail = expect.stringContaining("cannot be read");
    expect(await tryOut(zsh)).toMatchObject({ code: 1, works: false, detail });
    const ways = JSON.parse(`[${(await zsh.text()).replaceAll("} {", "},{")}]`);
    expect(ways.map(({ insert }) => insert)).toEqual(["auto", "paste", "type", "paste", "type"]);
  });

  test("it leaves a password field alone", async () => {
    const field = desk.app.field("#secret");
    const detail = expect.stringContaining("password field");
    expect(await tryOut(field)).toMatchObject({ code: 1, detail });
    expect(await field.text()).toBe("123");
  });
});
