// Finds the table in a CSV as a spreadsheet saves it.
import { papaparse } from '#parsers';

export interface Row {
  line: number;
  cells: string[];
  badQuotes: boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
const ROWS_ABOVE_HEADER = 100;

/**
 * The header and the rows below it that are not empty. The header is the row that scores highest, under any
 * delimiter: a title or a `sep=` line above it would mislead a guess from the first lines.
 */
export function findTable(text: string, score: (cells: string[]) => number): Row[] {
  const declared = /^"?sep=([^"\n])/i.exec(text)?.[1];
  let best = { delimiter: ',', line: 0, score: 0 };
  for (const delimiter of declared ? [declared] : DELIMITERS) {
    for (const { cells, line } of rowsOf(text, delimiter, ROWS_ABOVE_HEADER)) {
      if (score(cells) > best.score) best = { delimiter, line, score: score(cells) };
    }
  }
  return best.score === 0 ? [] : rowsOf(text, best.delimiter).filter(({ line }) => line >= best.line);
}

function rowsOf(text: string, delimiter: string, most = Infinity): Row[] {
  const rows: Row[] = [];
  let [line, start] = [1, 0];
  papaparse().parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data: cells, errors, meta }, parser) {
      if (cells.some((cell) => cell.trim())) rows.push({ line, cells, badQuotes: errors.length > 0 });
      line += text.slice(start, meta.cursor).split('\n').length - 1;
      start = meta.cursor;
      if (rows.length > most) parser.abort();
    },
  });
  return rows;
}
