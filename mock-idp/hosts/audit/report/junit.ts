import { type Xml, xml } from '../../../formats/xml/template.ts';
import type { AuditCase, AnyAuditResult } from '../result.ts';
import { withoutSecrets } from './without-secrets.ts';
import { casesWith, explanationOf, headingsOf, titleOf } from './wording.ts';

/** JUnit's XML has no warnings, so a `warn` is a test that passes and prints its explanation. */
export function renderJunit(audit: AnyAuditResult): string {
  const result = withoutSecrets(audit);
  const findings = result.findings.map(({ name, detail }) => `\n${name}: ${detail}`);
  const suites = xml`
    <testsuites>
      <testsuite
        name="${titleOf(result)}"
        tests="${result.results.length}"
        failures="${casesWith(result, 'fail').length}"
        errors="0"
        skipped="${casesWith(result, 'not-applicable').length}"
        timestamp="${result.startedAt.slice(0, 19)}"
        time="${seconds(result)}">
        ${result.results.map(
          (each) => xml`
            <testcase classname="${titleOf(result)}" name="${each.fault}" time="${seconds(each)}">
              ${outcomeOf(each)}
            </testcase>`,
        )}
        ${findings.length > 0 && xml`<system-out>${headingsOf(result).findings}${findings}</system-out>`}
      </testsuite>
    </testsuites>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${suites.markup}\n`;
}

function outcomeOf(each: AuditCase): Xml | undefined {
  const explanation = explanationOf(each).map(([label, text]) => `${label}: ${text}\n`);
  switch (each.verdict) {
    case 'fail':
      return xml`<failure type="fail" message="${each.detail}">${explanation}</failure>`;
    case 'warn':
      return xml`<system-out>${'Verdict: warn\n'}${explanation}</system-out>`;
    case 'not-applicable':
      return xml`<skipped message="${each.detail}"/>`;
    case 'pass':
      return undefined;
  }
}

function seconds({ durationMs }: { durationMs: number }): string {
  return (durationMs / 1000).toFixed(3);
}
