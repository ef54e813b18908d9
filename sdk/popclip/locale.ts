const EURO_REGIONS = "AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK";
/** JavaScript knows no region's currency. Most codes begin with their region's. */
const CURRENCIES =
  "USD GBP CAD AUD NZD CHF SEK NOK DKK PLN CZK HUF RON JPY CNY KRW INR BRL MXN ARS RUB UAH TRY " +
  "ZAR SGD HKD TWD THB VND IDR ILS AED SAR";

function currencyOf(region: string): string {
  if (EURO_REGIONS.split(" ").includes(region)) return "EUR";
  return CURRENCIES.split(" ").find((code) => code.startsWith(region)) ?? "USD";
}

function part(parts: readonly { type: string; value: string }[], type: string): string {
  return parts.find((each) => each.type === type)?.value ?? "";
}

export function localeInfo(): Record<string, string> {
  const numbers = new Intl.NumberFormat();
  const { language, region = "US" } = new Intl.Locale(numbers.resolvedOptions().locale).maximize();
  const currency = currencyOf(region);
  const price = new Intl.NumberFormat(undefined, { style: "currency", currency });
  const parts = numbers.formatToParts(1_000_000.5);
  return {
    localeIdentifier: `${language}_${region}`,
    regionCode: region,
    languageCode: language,
    decimalSeparator: part(parts, "decimal"),
    groupingSeparator: part(parts, "group"),
    currencyCode: currency,
    currencySymbol: part(price.formatToParts(1), "currency"),
  };
}

export function timeZoneInfo(): object {
  const now = new Date();
  const format = new Intl.DateTimeFormat(undefined, { timeZoneName: "short" });
  const offsetIn = (month: number): number =>
    new Date(now.getFullYear(), month).getTimezoneOffset();
  return {
    identifier: format.resolvedOptions().timeZone,
    abbreviation: part(format.formatToParts(now), "timeZoneName"),
    secondsOffset: 0 - now.getTimezoneOffset() * 60,
    daylightSaving: now.getTimezoneOffset() < Math.max(offsetIn(0), offsetIn(6)),
  };
}
