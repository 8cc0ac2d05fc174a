// The audit against apps that make every check, and against the same apps with one check switched off.
import { describe, expect, test } from 'vitest';
import { faults } from '../../control/faults/catalogue.ts';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { startServer } from '../node/server.ts';
import { runAudit } from './run-audit.ts';
import { OIDC_CHECKS, type OidcCheck } from './testing/oidc-app.ts';
import { SAML_CHECKS, type SamlCheck } from './testing/saml-app.ts';
import { startStage } from './testing/stage.ts';

/** The slow token endpoint costs three seconds, so it is left out unless the test is about it. */
const quickFaults = (protocol) =>
  faults
    .filter((fault) => fault.protocol === protocol && fault.name !== 'token-endpoint-slow')
    .map(({ name }) => name);

/** Each audit has a stage of its own, so that one can run while another waits. */
async function audit(protocol: 'oidc' | 'saml', app, options = { faults: quickFaults(protocol) }) {
  const stage = await startStage(startServer, TEST_STATE);
  const { flow, results, findings } = await (
    protocol === 'oidc' ? stage.serveOidc(app) : stage.serveSaml(app)
  )
    .then(() => runAudit({ ...stage.target, ...options }))
    .finally(stage.close);
  return {
    flow,
    results,
    verdicts: Object.fromEntries(results.map(({ fault, verdict }) => [fault, verdict])),
    findings: findings.map(({ name }) => name),
  };
}

const all = (verdict, ...faults) => Object.fromEntries(faults.map((fault) => [fault, verdict]));
const fail = (...faults) => all('fail', ...faults);
const warn = (...faults) => all('warn', ...faults);
const notPassed = (verdicts) =>
  Object.fromEntries(Object.entries(verdicts).filter(([, each]) => each !== 'pass'));

const CODE_FLOW: Record<OidcCheck, object> = {
  state: fail('wrong-state'),
  'state-present': fail('missing-state'),
  'response-issuer': warn('wrong-response-issuer'),
  'error-response': fail('access-denied'),
  signature: warn('id-token-bad-signature'),
  'no-alg-none': warn('id-token-alg-none'),
  'no-hmac': warn('id-token-hs256-public-key'),
  'known-key': warn('id-token-unknown-kid'),
  'no-header-key': warn('id-token-embedded-key'),
  'new-keys': warn('key-rotation'),
  issuer: fail('id-token-wrong-issuer'),
  audience: fail('id-token-wrong-audience'),
  nonce: fail('id-token-wrong-nonce'),
  'nonce-present': fail('id-token-missing-nonce'),
  expiry: fail('id-token-expired'),
  'exp-present': fail('id-token-missing-exp'),
  'sub-present': fail('id-token-missing-sub'),
  'iat-present': fail('id-token-missing-iat'),
  'at-hash': warn('id-token-wrong-at-hash'),
  'at-hash-present': warn('id-token-missing-at-hash'),
  'token-patience': warn('token-endpoint-slow'),
  'token-recovery': fail('token-endpoint-error', 'token-endpoint-rate-limited'),
  'userinfo-sub': fail('userinfo-wrong-sub'),
  'userinfo-recovery': fail('userinfo-endpoint-error'),
  'refresh-sub': fail('refresh-wrong-sub'),
  'refresh-error': warn('refresh-token-revoked'),
};

/** The checks that are optional in the code flow, and required when the ID token comes through the browser. */
const IMPLICIT_FLOW: Partial<Record<OidcCheck, object>> = {
  signature: fail('id-token-bad-signature'),
  'no-alg-none': fail('id-token-alg-none'),
  'no-hmac': fail('id-token-hs256-public-key'),
  'known-key': fail('id-token-unknown-kid'),
  'no-header-key': fail('id-token-embedded-key'),
  'at-hash': fail('id-token-wrong-at-hash'),
  'at-hash-present': fail('id-token-missing-at-hash'),
};

const SP_INITIATED: Record<SamlCheck, object> = {
  'signature-present': fail('saml-unsigned'),
  signature: fail('saml-bad-signature'),
  'known-certificate': fail('saml-unknown-key'),
  'signature-covers-assertion': fail(
    'saml-wrapping-sibling',
    'saml-wrapping-nested',
    'saml-wrapping-in-signature',
    'saml-wrapping-in-extensions',
  ),
  'no-later-assertion': fail('saml-second-assertion'),
  'whole-name': fail('saml-comment-in-name-id'),
  issuer: fail('saml-wrong-issuer'),
  audience: fail('saml-wrong-audience'),
  destination: fail('saml-wrong-destination'),
  recipient: fail('saml-wrong-recipient'),
  'not-before': fail('saml-not-yet-valid'),
  'not-on-or-after': fail('saml-expired'),
  'in-response-to': fail('saml-wrong-in-response-to'),
  'no-replay': fail('saml-replay'),
};

const REFRESH_FAULTS = ['refresh-token-revoked', 'refresh-wrong-sub'];
const TOKEN_FAULTS = ['token-endpoint-error', 'token-endpoint-rate-limited', 'token-endpoint-slow'];

describe.concurrent.each([
  { protocol: 'oidc', flow: 'code', changes: CODE_FLOW, unfired: [], findings: [] },
  {
    protocol: 'oidc',
    flow: 'implicit',
    changes: IMPLICIT_FLOW,
    unfired: [...TOKEN_FAULTS, ...REFRESH_FAULTS],
    findings: ['implicit-flow'],
  },
  { protocol: 'saml', flow: 'sp-initiated', changes: SP_INITIATED, unfired: [], findings: [] },
  {
    protocol: 'saml',
    flow: 'idp-initiated',
    changes: { 'no-replay': fail('saml-replay') },
    unfired: ['saml-wrong-in-response-to'],
    findings: [],
  },
])('an app with the $flow flow', ({ protocol, flow, changes, unfired, findings }) => {
  const careful = all('not-applicable', ...unfired);

  test('passes every fault that can fire, if it makes every check', async () => {
    const result = await audit(protocol, { flow }, {});
    expect(result).toMatchObject({ flow, findings });
    expect(notPassed(result.verdicts)).toEqual(careful);
  });

  test.each(Object.entries(changes))('without the check %s gets only %j', async (check, changed) => {
    const whole = check === 'token-patience' || flow !== 'code';
    const { verdicts } = await audit(protocol, { flow, lacks: [check] }, whole ? {} : undefined);
    expect(notPassed(verdicts)).toEqual({ ...careful, ...changed });
  });
});

test('the literal recipient fails only an app that checks neither Destination nor Recipient', async () => {
  const { verdicts } = await audit('saml', { lacks: ['destination', 'recipient'] });
  expect(notPassed(verdicts)).toEqual(
    fail('saml-wrong-destination', 'saml-wrong-recipient', 'saml-literal-recipient'),
  );
});

test('every check is switched off in some test, and every fault catches some app', () => {
  expect([Object.keys(CODE_FLOW), Object.keys(SP_INITIATED)]).toEqual([OIDC_CHECKS, SAML_CHECKS]);
  const caught = [CODE_FLOW, SP_INITIATED].flatMap(Object.values).flatMap(Object.keys);
  const audited = faults.filter(({ protocol }) => protocol !== 'api').map(({ name }) => name);
  expect([...caught, 'saml-literal-recipient'].sort()).toEqual(audited.sort());
});

test.concurrent.each([
  { part: 'state', unfired: ['wrong-state', 'missing-state'], findings: ['no-state'] },
  { part: 'nonce', unfired: ['id-token-wrong-nonce', 'id-token-missing-nonce'], findings: ['no-nonce'] },
  { part: 'pkce', unfired: [], findings: ['no-pkce'] },
  { part: 'userinfo', unfired: ['userinfo-wrong-sub', 'userinfo-endpoint-error'], findings: [] },
  { part: 'refresh', unfired: REFRESH_FAULTS, findings: [] },
])(
  'an app that uses no $part is told so, and passes no fault that needs it',
  async ({ part, unfired, findings }) => {
    const result = await audit('oidc', { omits: [part] });
    expect(result.findings).toEqual(findings);
    expect(notPassed(result.verdicts)).toEqual(all('not-applicable', ...unfired));
    for (const { fault, detail } of result.results)
      if (unfired.includes(fault)) expect(detail).toContain(part);
  },
);

test('a verifier of 42 characters is a finding', async () => {
  const { findings } = await audit('oidc', { verifierLength: 42 }, { faults: ['wrong-state'] });
  expect(findings).toEqual(['short-verifier']);
});

test('a wrong userinfo subject is only a warning if the page does not show whether the app used it', async () => {
  const app = { lacks: ['userinfo-sub'], shows: 'email' };
  const { results } = await audit('oidc', app, { faults: ['userinfo-wrong-sub'] });
  expect(results).toMatchObject([{ verdict: 'warn', detail: expect.stringContaining('cannot tell') }]);
});
