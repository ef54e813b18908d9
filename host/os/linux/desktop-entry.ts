// The formats of freedesktop.org: desktop entries and mimeapps.list.

const DEFAULTS_HEADING = "[Default Applications]";

/** An argument is quoted first, and the whole value then escaped as any string is. */
function quoteArgument(argument: string): string {
  const isPlain = /^[\w@%+=:,./-]+$/.test(argument);
  const quoted = isPlain ? argument : `"${argument.replace(/["`$\\]/g, "\\$&")}"`;
  return quoted.replaceAll("\\", "\\\\").replaceAll("\n", "\\n").replaceAll("%", "%%");
}

export function execLine(command: readonly string[]): string {
  return command.map(quoteArgument).join(" ");
}

export function desktopEntry(fields: Record<string, string>): string {
  const lines = Object.entries({ Type: "Application", ...fields }).map((field) => field.join("="));
  return `[Desktop Entry]\n${lines.join("\n")}\n`;
}

/** A desktop's own settings switch an entry off by one of these keys, and leave the file there. */
export function isSwitchedOff(entry: string): boolean {
  const main = entry.split(/^(?=\[)/m).find((group) => group.startsWith("[Desktop Entry]")) ?? "";
  return /^(Hidden *= *(true|1)|X-(GNOME|MATE)-Autostart-enabled *= *(false|0))\s*$/m.test(main);
}

/** Takes an app out of a mimeapps.list, and leaves every other choice as it is. */
export function withoutDefaults(list: string, app: string): string {
  const lines = list.split("\n").flatMap((line) => {
    const [type, apps = ""] = line.split("=");
    if (!apps.split(";").includes(app)) return [line];
    const others = apps
      .split(";")
      .filter((each) => each !== app)
      .join(";");
    return others === "" ? [] : [`${type}=${others}`];
  });
  return lines.join("\n");
}

/** Puts an app first for these types. An earlier choice stays behind it, for when this is undone. */
export function withDefaults(list: string, app: string, types: readonly string[]): string {
  const rest = withoutDefaults(list, app).trimEnd();
  const lines = rest === "" ? [] : rest.split("\n");
  if (!lines.some((line) => line.trim() === DEFAULTS_HEADING)) lines.push(DEFAULTS_HEADING);
  const start = lines.findIndex((line) => line.trim() === DEFAULTS_HEADING) + 1;
  for (const type of types) {
    const next = lines.findIndex(
      (line, at) => at >= start && (line.startsWith("[") || line.startsWith(`${type}=`)),
    );
    const earlier = lines[next];
    if (earlier?.startsWith(type)) lines[next] = earlier.replace("=", `=${app};`);
    else lines.splice(start, 0, `${type}=${app};`);
  }
  return `${lines.join("\n")}\n`;
}

export function isEmptyList(list: string): boolean {
  return list.replace(DEFAULTS_HEADING, "").trim() === "";
}
