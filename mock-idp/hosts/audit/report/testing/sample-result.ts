import { faults } from '../../../../control/faults/catalogue.ts';
import type { AuditCase, AuditResult, Verdict } from '../../result.ts';

const START_URL = 'http://localhost:8080/login';

/** Text from an app that would break each form of the report if it were not escaped. */
export const AWKWARD = `</script><!--<script><img src="/picture"> & ]]> "it's" \u001b[2J\u0000\ud800 é 🙂`;

export function sampleCase(fault: string, verdict: Verdict, changes: Partial<AuditCase> = {}): AuditCase {
  const { description, expected, spec } = faults.find(({ name }) => name === fault)!;
  const details = {
    fail: 'The app signed the user in.',
    warn: 'The app signed the user in, which the spec allows in this flow.',
    pass: 'The app refused the sign-in.',
    'not-applicable': 'The app sends no nonce.',
  };
  return {
    fault,
    verdict,
    detail: details[verdict],
    sent: description,
    expected,
    spec,
    repeat: `launchpath audit ${START_URL} --expect 'Signed in as' --fault ${fault}`,
    durationMs: 125,
    steps: [],
    ...changes,
  };
}

/** An audit with one case of each verdict. */
export function sampleResult(changes: Partial<AuditResult> = {}): AuditResult {
  return {
    startUrl: START_URL,
    app: { id: 1003, name: 'Server app', tenant: 'hub' },
    protocol: 'oidc',
    flow: 'code',
    user: 'local.user',
    startedAt: '2026-01-02T03:04:05.678Z',
    durationMs: 2345.6,
    results: [
      sampleCase('id-token-expired', 'pass'),
      sampleCase('id-token-bad-signature', 'warn'),
      sampleCase('id-token-wrong-audience', 'fail'),
      sampleCase('id-token-wrong-nonce', 'not-applicable'),
    ],
    findings: [{ name: 'no-pkce', detail: 'The app sends no code challenge.' }],
    tenants: [],
    ...changes,
  };
}
