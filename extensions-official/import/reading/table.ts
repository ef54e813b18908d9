import Papa from "papaparse";
import { BadFile, lineAt } from "./file.ts";

const DELIMITERS = [",", ";", "\t"];
const ROWS_TO_SAMPLE = 50;

/** A row of TextExpander's export script, which does not double the quotes in a label. */
const EXPORTED_ROW = /"([^"]*(?:""[^"]*)*)","([^"]*(?:""[^"]*)*)","(.*)"(?:\n+|$)/gy;

function exportedRows(text: string): string[][] | undefined {
  const matches = [...text.matchAll(EXPORTED_ROW)];
  if (matches.reduce((length, [row]) => length + row.length, 0) < text.length) return undefined;
  return matches.map((cells) => cells.slice(1).map((cell) => cell.replaceAll('""', '"')));
}

/**
 * The library's own guess goes by the number of columns, and abbreviations such as `;sig` and
 * prose full of commas mislead it. The right delimiter gives a short first cell and a second one.
 */
function guessDelimiter(text: string): string {
  const scored = DELIMITERS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(text, {
      delimiter,
      newline: "\n",
      preview: ROWS_TO_SAMPLE,
    });
    const filled = data.map((row) => row.filter((cell) => cell !== ""));
    const pairs = filled.filter((row, index) => row.length > 1 && data[index]?.[0] !== "");
    const width = pairs.reduce((sum, [first = ""]) => sum + first.length, 0);
    return { delimiter, pairs: pairs.length, width };
  });
  scored.sort((a, b) => b.pairs - a.pairs || a.width - b.width);
  return scored[0]?.delimiter ?? ",";
}

/** A file typed by hand may have a space after every delimiter, which its first row shows. */
function withoutPadding(text: string, delimiter: string): string {
  const [, ...cells] =
    /.+/
      .exec(text)?.[0]
      .replace(/"[^"]*(?:"|$)/g, "")
      .split(delimiter) ?? [];
  if (cells.length === 0 || !cells.every((cell) => cell.startsWith(" "))) return text;
  return text.replace(/"[^"]*"|[,;\t] /g, (token) =>
    token === `${delimiter} ` ? delimiter : token,
  );
}

/** The rows of a CSV file, whose line ends are already LF. */
export function parseTable(whole: string): string[][] {
  // Excel's way to name the delimiter. The empty line keeps the rows' numbers.
  const declared = /^"?sep=(.)"?\n/i.exec(whole);
  const written = declared ? whole.slice(declared[0].length - 1) : whole;
  const delimiter = declared?.[1] ?? guessDelimiter(written);
  const text = withoutPadding(written, delimiter);
  const options = { delimiter, newline: "\n" } as const;

  const standard = Papa.parse<string[]>(text, options);
  const [fault] = standard.errors;
  if (!fault) return standard.data;
  const backslashed = Papa.parse<string[]>(text, { ...options, escapeChar: "\\" });
  const rows = backslashed.errors.length === 0 ? backslashed.data : exportedRows(text);
  if (rows) return rows;
  throw new BadFile(`It is not valid CSV. ${fault.message}.`, lineAt(text, fault.index ?? 0));
}
