import type { AnyAuditResult } from '../result.ts';
import { withoutSecrets } from './without-secrets.ts';

/** Format 1. It leaves out the traces, which are long and hold tokens. */
export function renderJson(audit: AnyAuditResult): string {
  const result = withoutSecrets(audit);
  const report = {
    version: 1,
    ...(result.protocol === 'scim'
      ? { scim_url: result.scimUrl }
      : { start_url: result.startUrl, flow: result.flow }),
    app: result.app,
    protocol: result.protocol,
    user: result.user,
    started_at: result.startedAt,
    duration_ms: Math.round(result.durationMs),
    results: result.results.map(({ fault, verdict, detail, sent, expected, spec, repeat }) => ({
      fault,
      verdict,
      detail,
      sent,
      expected,
      spec,
      repeat,
    })),
    findings: result.findings,
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}
