// Draws what the mock really records, and the same sign-in as the first release exported and stored it.
import { expect, test } from 'vitest';
import { HUB, testMock } from '../../mock-idp/testing/test-mock.ts';
import { buildSequence } from './sequence.ts';
import releasedExport from './testing/released-export.json' with { type: 'json' };
import releasedStoredTrace from './testing/released-stored-trace.json' with { type: 'json' };
import { titleOf } from './wording.ts';

async function linesOf(mock, steps) {
  const { arrows } = buildSequence(steps ?? (await mock.control.trace()), await mock.control.tenants());
  return arrows.map((arrow) => `${arrow.from.name} → ${arrow.to.name}: ${titleOf(arrow)}`);
}

test("names a sign-in's arrows from route labels and SAML facts", async () => {
  const mock = testMock();
  const tab = mock.browser();
  await tab.open(await mock.control.launchUrl('initiate', { app: 'Expenses', idp: 'social' }));
  await tab.signIn('social.user');
  await tab.open(`${HUB}/start/1008`);
  expect(await linesOf(mock)).toMatchInlineSnapshot(`
    [
      "Browser → Acme: Initiate URL",
      "Acme → Social: OIDC configuration",
      "Acme → Social: Authorization request",
      "Social → Browser: Sign-in page",
      "Browser → Social: Username (social.user)",
      "Social → Browser: Password page",
      "Browser → Social: Password",
      "Social → Acme: Authorization code",
      "Acme → Social: code → tokens",
      "Acme → Social: Signing keys (JWKS)",
      "Acme → Expenses: SAML response (social.user@social.example)",
      "Expenses → Acme: SAML metadata",
      "Expenses → Browser: App page",
      "Browser → Acme: Launch Payroll",
      "Acme → Browser: Refused (End-user does not have access to this application)",
    ]
  `);
});

test('names a message as its app type does, and shows the facts of its XML', async () => {
  const mock = testMock();
  const tab = mock.browser();
  await tab.open(`${HUB}/start/1005`);
  await tab.signIn('local.user');
  const { arrows } = buildSequence(await mock.control.trace(), []);
  const { label, message } = arrows.findLast(({ kind }) => kind === 'carried');
  expect(label).toBe(message.label);
  expect(message.decoded).toMatchObject([{ saml: { audience: 'urn:acme:intranet' } }]);
});

test('draws an export of the first release, which has no routes and no SAML facts', async () => {
  expect(await linesOf(testMock(), releasedExport)).toMatchInlineSnapshot(`
    [
      "Browser → Acme: Open Acme (/access/initiate)",
      "Acme → Social: GET /oidc/2/.well-known/openid-configuration",
      "Acme → Social: Authorization request",
      "Social → Browser: Sign-in page",
      "Browser → Social: Username (social.user)",
      "Social → Browser: Password page",
      "Browser → Social: Password",
      "Social → Acme: Authorization code",
      "Acme → Social: code → tokens",
      "Acme → Social: GET /oidc/2/certs",
      "Acme → Expenses: SAML response",
      "Expenses → Acme: GET /saml/metadata/1004",
      "Expenses → Browser: App page",
      "Browser → Acme: Open Acme (/start/1008)",
      "Acme → Browser: Refused (End-user does not have access to this application)",
    ]
  `);
});

test('draws the steps that the first release stored, which have no routes', async () => {
  const mock = testMock();
  mock.runtime.sandboxes.get('default').trace = structuredClone(releasedStoredTrace);
  // SAML facts are read from the raw step, so the response gains its subject.
  const exported = await linesOf(mock, releasedExport);
  expect(await linesOf(mock)).toEqual(
    exported.map((line) => line.replace('SAML response', '$& (social.user@social.example)')),
  );
});
