// The words that every form of the report shares.
import type { AuditCase, AnyAuditResult, AuditResult, Verdict } from '../result.ts';

const FLOWS: Record<AuditResult['flow'], string> = {
  code: 'OIDC, code flow',
  implicit: 'OIDC, implicit flow',
  'sp-initiated': 'SAML, started by the app',
  'idp-initiated': 'SAML, started by the IdP',
};

/** The verdicts, from the most urgent. */
const VERDICTS: Verdict[] = ['fail', 'warn', 'pass', 'not-applicable'];

export function headingsOf({ protocol }: AnyAuditResult): { cases: string; findings: string } {
  return protocol === 'scim'
    ? { cases: 'Step', findings: 'Left behind in the app' }
    : { cases: 'Fault', findings: 'Seen in the clean sign-in' };
}

export function titleOf({ app }: AnyAuditResult): string {
  return `Audit of ${app.name}`;
}

export function flowOf(result: AnyAuditResult): string {
  return result.protocol === 'scim' ? 'SCIM 2.0' : FLOWS[result.flow];
}

export function casesWith({ results }: AnyAuditResult, ...verdicts: Verdict[]): AuditCase[] {
  return verdicts.flatMap((verdict) => results.filter((each) => each.verdict === verdict));
}

export function mostUrgentFirst(result: AnyAuditResult): AuditCase[] {
  return casesWith(result, ...VERDICTS);
}

/** For example, "1 fail, 0 warn, 17 pass, 5 not-applicable". */
export function tallyOf(result: AnyAuditResult): string {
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
