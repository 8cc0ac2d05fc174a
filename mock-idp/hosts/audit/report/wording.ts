// The words that every form of the report shares.
import type { AuditCase, AuditResult, Verdict } from '../result.ts';

const FLOWS: Record<AuditResult['flow'], string> = {
  code: 'OIDC, code flow',
  implicit: 'OIDC, implicit flow',
  'sp-initiated': 'SAML, started by the app',
  'idp-initiated': 'SAML, started by the IdP',
};

/** The verdicts, from the most urgent. */
const VERDICTS: Verdict[] = ['fail', 'warn', 'pass', 'not-applicable'];

export const FINDINGS_TITLE = 'Seen in the clean sign-in';

export function titleOf({ app }: AuditResult): string {
  return `Audit of ${app.name}`;
}

export function flowOf({ flow }: AuditResult): string {
  return FLOWS[flow];
}

export function casesWith({ results }: AuditResult, ...verdicts: Verdict[]): AuditCase[] {
  return verdicts.flatMap((verdict) => results.filter((each) => each.verdict === verdict));
}

export function mostUrgentFirst(result: AuditResult): AuditCase[] {
  return casesWith(result, ...VERDICTS);
}

/** For example, "1 fail, 0 warn, 17 pass, 5 not-applicable". */
export function tallyOf(result: AuditResult): string {
  return VERDICTS.map((verdict) => `${casesWith(result, verdict).length} ${verdict}`).join(', ');
}

/** What a reader needs to mend a failure or to judge a warning, as labels and texts. */
export function explanationOf({ sent, expected, detail, spec, repeat }: AuditCase): [string, string][] {
  return [
    ['Sent', sent],
    ['Expected', expected],
    ['Observed', detail],
    ['Spec', spec],
    ['Repeat', repeat],
  ];
}
