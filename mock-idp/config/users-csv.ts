import { quote } from '../formats/refusal.ts';
import { findTable, type Row } from './csv-table.ts';
import type { Problem } from './problems.ts';
import type { Mapping } from './tree.ts';
import { type Column, columnOf, misspeltColumn } from './user-columns.ts';
import { STATUS_CODES } from './user-status.ts';

export interface UserRow {
  user: Mapping;
  file: string;
  line: number;
}

type Report = (message: string) => void;
/** A column without a heading has no entry. */
type Columns = (Column | undefined)[];

/** OneLogin gives a user's status as one of these numbers. */
const STATUSES = new Map(Object.entries(STATUS_CODES).map(([name, code]) => [String(code), name]));

/** The users of a CSV, as they would stand in a config. */
export function readUsersCsv(
  text: string,
  file: string,
  problems: Problem[],
  warnings: Problem[] = [],
): UserRow[] {
  const reportAt =
    (line: number, list = problems): Report =>
    (message) =>
      void list.push({ file, line, path: [], message });
  const [header, ...rows] = findTable(text, headerScore);
  if (!header) {
    reportAt(1)('has no header row with the column "email" or "username"');
    return [];
  }
  const columns = readHeader(header, reportAt(header.line), reportAt(header.line, warnings));
  // Spaces belong to a password, unless the header shows that every cell is padded.
  const isPadded = header.cells.slice(1).every((cell) => cell !== cell.trim());
  return rows
    .filter((row) => row.cells.join() !== header.cells.join() && isWhole(row, columns, reportAt(row.line)))
    .map(({ cells, line }) => {
      const user = readUser(isPadded ? cells.map((cell) => cell.trim()) : cells, columns, reportAt(line));
      return { user, file, line };
    });
}

function headerScore(cells: string[]): number {
  const known = cells.flatMap((cell) => columnOf(cell) ?? []);
  const identifies = known.some(
    (column) => column.kind === 'field' && /^(email|username)$/.test(column.name),
  );
  return identifies ? known.length : 0;
}

function readHeader({ cells }: Row, report: Report, warn: Report): Columns {
  const seen = new Set<string>();
  return cells.map((heading) => {
    if (!heading.trim()) return undefined;
    const column = columnOf(heading);
    if (!column) {
      const meant = misspeltColumn(heading);
      const unknown = `${quote(heading)} is not a known column`;
      if (meant) report(`${unknown}; did you mean ${quote(meant)}?`);
      else warn(`${unknown}, so it is skipped; to keep it, head it custom_attribute_NAME`);
    } else if ('name' in column) {
      const key = `${column.kind} ${column.name}`;
      if (seen.has(key)) report(`the column ${quote(heading)} is a duplicate`);
      seen.add(key);
    }
    return column ?? { kind: 'unused' };
  });
}

function isWhole({ cells, badQuotes }: Row, columns: Columns, report: Report): boolean {
  const stray = cells.findIndex((cell, at) => cell.trim() && !columns[at]);
  if (badQuotes) report('has a quote that is not closed, or not doubled inside a quoted cell');
  else if (stray >= 0)
    report(
      `cell ${stray + 1} is under no heading: name the column, or quote a cell that holds the separator`,
    );
  return !badQuotes && stray < 0;
}

function readUser(cells: string[], columns: Columns, report: Report): Mapping {
  const fields: Record<string, string> = {};
  const custom: [string, string][] = [];
  const roles: string[][] = [];
  for (const [at, typed] of cells.entries()) {
    const column = columns[at];
    // ="007" is how a spreadsheet is told to keep leading zeros.
    const cell = typed.replace(/^="(.*)"$/, '$1');
    if (!cell.trim()) continue;
    if (column?.kind === 'field') fields[column.name] = cell;
    if (column?.kind === 'custom') custom.push([column.name, cell.trim()]);
    if (column?.kind === 'roles') roles.push(cell.split(/[;,|\n]/).filter((role) => role.trim()));
  }
  if (/^\d[.,]\d+E\+\d+$/i.test(fields.phone?.trim() ?? ''))
    report(`the phone ${quote(fields.phone)} has lost digits in the spreadsheet: format the column as text`);
  const status = STATUSES.get(fields.status?.trim() ?? '') ?? fields.status;
  return { ...fields, status, roles: roles.flat(), custom_attributes: Object.fromEntries(custom) };
}
