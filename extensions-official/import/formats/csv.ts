import type { Findings } from "../findings.ts";
import { BadFile, fileNameOf, stemOf } from "../reading/file.ts";
import { parseTable } from "../reading/table.ts";
import { Untranslatable } from "../template/pieces.ts";
import { textExpanderPieces, UNMISTAKABLE_MACRO } from "./textexpander-macros.ts";

const HEADINGS = {
  abbreviation: /^(?:abbreviation|abbrev|abbr|shortcut|shortcode|trigger|keyword|prefix)s?$/,
  key: /^key$/,
  content:
    /^(?:snippet )?(?:content|snippet|text|plain ?text|expansion|expand|replacement|replace|phrase|body|value)s?$/,
  label: /^(?:label|name|title)$/,
  description: /^(?:description|notes?|comment)$/,
  category: /^(?:category|group|folder)$/,
};

type Column = keyof typeof HEADINGS;
type Columns = Partial<Record<Column, number>>;

/** How TextExpander writes them, with no header. */
const DEFAULT_COLUMNS: Columns = { abbreviation: 0, content: 1, label: 2 };

/** A title, a date and empty rows may stand above the header. */
const ROWS_BEFORE_HEADER = 10;

const isFilled = (cell: string): boolean => cell.trim() !== "";

function readHeader(row: readonly string[]): Columns | undefined {
  const headings = row.map((cell) =>
    cell
      .toLowerCase()
      .replace(/[\s_]+/g, " ")
      .trim(),
  );
  const found = Object.entries(HEADINGS)
    .map(([column, pattern]) => [column, headings.findIndex((each) => pattern.test(each))] as const)
    .filter(([, index]) => index >= 0);
  const columns: Columns = Object.fromEntries(found);
  return found.length > 1 ? columns : undefined;
}

export function readCsv(path: string, text: string, findings: Findings): void {
  const rows = parseTable(text);
  if (!rows.some((row) => row.filter(isFilled).length > 1)) {
    throw new BadFile("It has no row with both an abbreviation and a text.");
  }
  const headerIndex = rows.slice(0, ROWS_BEFORE_HEADER).findIndex(readHeader);
  const header = rows[headerIndex];
  const columns = (header && readHeader(header)) ?? DEFAULT_COLUMNS;
  if (columns.content === undefined) {
    throw new BadFile(
      "Its header names no column for the text. Call that one “content”.",
      headerIndex + 1,
    );
  }
  const widths = new Set(rows.filter((row) => row.some(isFilled)).map((row) => row.length));
  // Where rows differ in length, a cell past the label is most likely the rest of an unquoted text.
  const width = header?.length ?? (widths.size > 1 ? 3 : Infinity);
  const hasMacros = !header || UNMISTAKABLE_MACRO.test(text);

  for (const [index, row] of rows.entries()) {
    if (!row.some(isFilled) || row.join() === header?.join()) continue;
    const place = `${fileNameOf(path)}, row ${index + 1}`;
    if (index < headerIndex) {
      findings.skip(place, "It stands above the header.");
      continue;
    }
    const raw = (column: Column): string => row[columns[column] ?? -1] ?? "";
    const cell = (column: Column): string => raw(column).trim();
    const name = cell("abbreviation") || cell("key") || cell("label") || place;
    findings.add(name, cell("category") || stemOf(path), () => {
      if (raw("content") === "") throw new Untranslatable(`It has no text (${place}).`);
      if (row.slice(width).some(isFilled)) {
        throw new Untranslatable(`It has too many cells (${place}). Put its text in quotes.`);
      }
      return {
        abbreviations: [cell("abbreviation")],
        body: hasMacros ? textExpanderPieces(raw("content")) : [raw("content")],
        fields: { key: cell("key"), label: cell("label"), description: cell("description") },
      };
    });
  }
}
