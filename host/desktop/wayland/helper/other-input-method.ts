import { Connection } from "../../linux/dbus/connection.ts";

const VARIABLES = ["XMODIFIERS", "GTK_IM_MODULE", "QT_IM_MODULE", "QT_IM_MODULES"];

/** The slot is for one. An input method that the session is set up for may only be slower to start. */
export async function usesOtherInputMethod(env: NodeJS.ProcessEnv): Promise<boolean> {
  if (VARIABLES.some((name) => /fcitx|kime/.test(env[name] ?? ""))) return true;
  const bus = Connection.toSession(env);
  return (await bus?.hasOwner("org.fcitx.Fcitx5").finally(() => bus.close())) === true;
}
