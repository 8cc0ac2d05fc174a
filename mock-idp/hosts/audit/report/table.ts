import type { AuditCase, AnyAuditResult } from '../result.ts';
import { casesWith, explanationOf, headingsOf, flowOf, tallyOf, titleOf } from './wording.ts';

/** The report for a terminal. The failures and the tally come last, where they stay on the screen. */
export function renderTable(result: AnyAuditResult): string {
  const findings = result.findings.map(({ name, detail }) => [`  ${name}`, detail]);
  const blocks = [
    [`${titleOf(result)} (${flowOf(result)}), as ${result.user}`],
    columns([['Verdict', headingsOf(result).cases, ''], ...result.results.map(rowOf)]),
    findings.length > 0 ? [headingsOf(result).findings, ...columns(findings)] : [],
    ...casesWith(result, 'warn', 'fail').map(explain),
    [`${tallyOf(result)}, in ${(result.durationMs / 1000).toFixed(1)} seconds.`],
  ].filter((lines) => lines.length > 0);
  return `${blocks.map((lines) => lines.map(printable).join('\n')).join('\n\n')}\n`;
}

function rowOf({ verdict, fault, detail }: AuditCase): string[] {
  return [verdict, fault, verdict === 'not-applicable' ? detail : ''];
}

function explain(each: AuditCase): string[] {
  const rows = explanationOf(each).map(([label, text]) => [`  ${label}`, text]);
  return [`${each.verdict.toUpperCase()} ${each.fault}`, ...columns(rows)];
}

function columns(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join('  ')
      .trimEnd(),
  );
}

/** A detail may quote the app's page, whose control characters a terminal would obey. */
function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, ' ');
}
