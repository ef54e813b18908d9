import Papa from "papaparse";
import { checkSnippetCount, MAX_SNIPPETS } from "../findings.ts";
import { BadFile, lineAt } from "./file.ts";

const DELIMITERS = [",", ";", "\t"];
const ROWS_TO_SAMPLE = 50;
/** An empty row may follow each snippet. */
const ROWS_PER_SNIPPET = 2;
/** Its fast mode would split the whole file into lines first, whatever `preview` says. */
const PARSING = { newline: "\n", fastMode: false } as const;

/** A row of TextExpander's export script, which does not double the quotes in a label. */
const EXPORTED_ROW = /"([^"]*(?:""[^"]*)*)","([^"]*(?:""[^"]*)*)","(.*)"(?:\n+|$)/gy;

function exportedRows(text: string): string[][] | undefined {
  const matches = [...text.matchAll(EXPORTED_ROW)];
  if (matches.reduce((length, [row]) => length + row.length, 0) < text.length) return undefined;
  return matches.map((cells) => cells.slice(1).map((cell) => cell.replaceAll('""', '"')));
}

/** Under a wrong delimiter, the first cell runs on into a quoted one, and ends before it closes. */
function cutsQuotedCell(rows: readonly string[][]): boolean {
  return rows.some(([first = ""]) => /^[^"\s]+[,;\t]"(?:[^"]|"")*$/.test(first.slice(0, 1000)));
}

/**
 * The library's own guess goes by the number of columns, and abbreviations such as `;sig` and
 * prose full of commas mislead it. The right delimiter gives a short first cell and a second one.
 */
function guessDelimiter(text: string): string {
  const scored = DELIMITERS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(text, {
      ...PARSING,
      delimiter,
      preview: ROWS_TO_SAMPLE,
    });
    const filled = data.map((row) => row.filter((cell) => cell !== ""));
    const pairs = filled.filter((row, index) => row.length > 1 && data[index]?.[0] !== "");
    const width = pairs.reduce((sum, [first = ""]) => sum + first.length, 0);
    return { delimiter, cutsQuotes: Number(cutsQuotedCell(data)), pairs: pairs.length, width };
  });
  scored.sort((a, b) => a.cutsQuotes - b.cutsQuotes || b.pairs - a.pairs || a.width - b.width);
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
  const options = { ...PARSING, delimiter, preview: MAX_SNIPPETS * ROWS_PER_SNIPPET + 1 };

  const standard = Papa.parse<string[]>(text, options);
  checkSnippetCount(standard.data.length / ROWS_PER_SNIPPET);
  const [fault] = standard.errors;
  if (!fault) return standard.data;
  const backslashed = Papa.parse<string[]>(text, { ...options, escapeChar: "\\" });
  const rows = backslashed.errors.length === 0 ? backslashed.data : exportedRows(text);
  if (rows) return rows;
  throw new BadFile(`It is not valid CSV. ${fault.message}.`, lineAt(text, fault.index ?? 0));
}
