import type { Dictionary } from "./document.ts";

/** PopClip's codes name Chinese by its script, which a region implies. */
const TRADITIONAL_REGIONS = ["tw", "hk", "mo"];

function codeParts(code: string): string[] {
  return code.toLowerCase().split(/[-_ ]/);
}

/** The user's language, such as `pt-br`. The variables are POSIX's; a Mac's apps have none. */
export function userLanguage(): string {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  const locale =
    LC_ALL || LC_MESSAGES || LANG || new Intl.DateTimeFormat().resolvedOptions().locale;
  return codeParts(locale.replace(/[.@].*/, "")).join("-");
}

/** Picks from `{ en: …, fr: … }`. Gives `undefined` when the English fallback is missing. */
export function pickLanguage(translations: Dictionary, language: string): unknown {
  const byCode = new Map(
    Object.entries(translations).map(([code, text]) => [codeParts(code).join("-"), text]),
  );
  if (!byCode.has("en")) return undefined;
  const [base = "en", region = ""] = codeParts(language);
  const chinese = TRADITIONAL_REGIONS.includes(region) ? "zh-hant" : "zh-hans";
  const script = base === "zh" ? chinese : base;
  const otherRegion = Array.from(byCode.keys()).find((code) => code.startsWith(`${base}-`));
  const candidates = [language, `${base}-${region}`, script, base, otherRegion ?? "en"];
  return byCode.get(candidates.find((code) => byCode.has(code)) ?? "en");
}
