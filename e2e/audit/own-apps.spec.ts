// The portal and Expenses make every check, so an audit of them finds no failure.
import { runAudit } from '../../mock-idp/hosts/audit/run-audit.ts';
import type { AuditResult } from '../../mock-idp/hosts/audit/result.ts';
import { expect, test } from '../support/test.ts';

const notPassed = ({ results }: AuditResult) =>
  Object.fromEntries(
    results.filter(({ verdict }) => verdict !== 'pass').map((each) => [each.fault, each.verdict]),
  );

// The portal stays signed in and drops the response, which an audit cannot see from outside.
const PORTAL = {
  'userinfo-wrong-sub': 'warn',
  'refresh-token-revoked': 'not-applicable',
  'refresh-wrong-sub': 'not-applicable',
};

test.describe.configure({ timeout: 600_000 });

test('the portal gets no failure in the code flow', async ({ launchpath: { url } }) => {
  const result = await runAudit({ url, startUrl: `${url}/login`, expect: 'Sign out', browser: true });
  expect(result).toMatchObject({ app: { name: 'Portal' }, flow: 'code', findings: [] });
  expect(notPassed(result)).toEqual({ ...PORTAL, 'id-token-missing-at-hash': 'warn' });
});

test('the portal gets no failure in the implicit flow', async ({ launchpath: { url } }) => {
  const result = await runAudit({
    url,
    startUrl: `${url}/login?flow=implicit`,
    expect: 'Sign out',
    browser: true,
  });
  expect(result).toMatchObject({ flow: 'implicit', findings: [{ name: 'implicit-flow' }] });
  expect(notPassed(result)).toEqual({
    ...PORTAL,
    'token-endpoint-error': 'not-applicable',
    'token-endpoint-rate-limited': 'not-applicable',
    'token-endpoint-slow': 'not-applicable',
  });
});

test('Expenses passes every fault when it starts the sign-in', async ({ launchpath: { url } }) => {
  const startUrl = `${url}/sp/expenses/`;
  const result = await runAudit({ url, startUrl, expect: 'You are signed in', click: 'Sign in with Acme' });
  expect(result).toMatchObject({ app: { name: 'Expenses' }, flow: 'sp-initiated' });
  expect(notPassed(result)).toEqual({});
});

test('Expenses gets no failure when the IdP starts the sign-in', async ({ launchpath: { url } }) => {
  const result = await runAudit({ url, startUrl: `${url}/idp/hub/start/1004`, expect: 'You are signed in' });
  expect(result.flow).toBe('idp-initiated');
  expect(notPassed(result)).toEqual({ 'saml-wrong-in-response-to': 'not-applicable' });
});
