import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { defineTable, MAX_ROWS } from '../../core/sandbox/table.ts';
import { signXml } from '../../formats/xml/sign.ts';
import { Xml } from '../../formats/xml/template.ts';
import { hubApp, signedInBrowser } from '../../launch/testing/hub-session.ts';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';

const ASSERTION = /<saml:Assertion.*<\/saml:Assertion>/s;
const SIGNATURE = /<ds:Signature.*<\/ds:Signature>/s;

async function issued(edit?) {
  const mock = testMock(edit);
  const browser = await signedInBrowser(mock);
  browser.autoPost = false;
  const { wresult } = (await browser.open(`${HUB}/start/1005`)).forms[0].fields;
  const post = (token, fields = {}) =>
    mock.browser().open('/sp/intranet/signin-wsfed', { wa: 'wsignin1.0', wresult: token, ...fields });
  async function resigned(from, to, tenant = 'hub') {
    const bare = ASSERTION.exec(wresult)[0].replace(SIGNATURE, '').replace(from, to);
    const signed = await signXml(new Xml(bare), {
      key: await mock.runtime.keys.get(tenant),
      hash: 'SHA-256',
    });
    return wresult.replace(ASSERTION, () => signed.markup);
  }
  return { mock, wresult, post, resigned };
}

test("Intranet accepts a token once, with the config's own claims", async () => {
  const claims = { 'https://acme.example/claims/team': 'department' };
  const { wresult, post } = await issued((config) => (hubApp(config, 1005).wsfed.claims = claims));
  expect((await post(wresult)).text).toContain('role Staff team Engineering');
  expect((await post(wresult)).text).toContain('The token was used before');
});

test.each([
  ['altered', (token) => token.replaceAll('local.user', 'mfa.user'), 'changed after it was signed'],
  ['unsigned', (token) => token.replace(SIGNATURE, ''), 'no signature'],
  [
    'wrapped',
    (token) => token.replace(ASSERTION, (one) => one.replace(SIGNATURE, () => one)),
    'not one token',
  ],
  ['bare', (token) => ASSERTION.exec(token)[0], 'not one token'],
  ['cut short', (token) => token.slice(0, 500), 'malformed'],
  ['missing', () => '', 'No token'],
])('refuses a token that is %s', async (_name, change, words) => {
  const { wresult, post } = await issued();
  expect(await post(change(wresult))).toMatchObject({ status: 400, text: expect.stringContaining(words) });
});

test.each(
  [
    ['from another issuer', /Issuer="[^"]*"/, 'Issuer="urn:other"'],
    ['for another app', 'urn:acme:intranet', 'urn:other'],
    ['for another app', /<saml:AudienceR.*RestrictionCondition>/, ''],
    ['not valid yet', /NotBefore="\d+/, 'NotBefore="2996'],
    ['has expired', /NotOnOrAfter="\d+/, 'NotOnOrAfter="2000'],
    ['never expires', / NotOnOrAfter="[^"]*"/, ''],
    ['names no bearer', /cm:bearer/g, 'cm:holder-of-key'],
    ['has no id', 'AssertionID=', 'ID='],
    ['none of the trusted certificates', '', '', 'spoke'],
  ].map(([words, from, to, signer]) => ({ words, from, to, signer })),
)('refuses a signed token: $words', async ({ words, from, to, signer }) => {
  const { post, resigned } = await issued();
  expect(await post(await resigned(from, to, signer))).toMatchObject({
    status: 400,
    text: expect.stringContaining(words),
  });
});

test('refuses another action', async () => {
  const { wresult, post } = await issued();
  expect((await post(wresult, { wa: 'wsignout1.0' })).text).toContain('Unknown WS-Federation action');
});

test.each([
  ['/?tab=news', '/?tab=news'],
  ['/../wiki/', '/'],
  ['http://localhost:8080/', '/'],
])('the wctx %s leads to %s in the app', async (wctx, path) => {
  const { wresult, post } = await issued();
  expect((await post(wresult, { wctx })).url.href).toBe(`${ORIGIN}/sp/intranet${path}`);
});

test("xmlsec1 verifies the token with the metadata's certificate, and refuses an altered one", async ({
  skip,
}) => {
  skip(spawnSync('xmlsec1', ['--version']).status !== 0, 'xmlsec1 is not installed');
  const { mock, wresult } = await issued(
    (config) => (config.tenants.hub.users[0].firstname = 'Zoë <&>\r\u2028李'),
  );
  const metadata = await (await mock.fetch(`${HUB}/wsfed/metadata/1005`)).text();
  const cwd = mkdtempSync(join(tmpdir(), 'launchpath-wsfed-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'hub.der'), Buffer.from(/X509Certificate>([^<]+)/.exec(metadata)[1], 'base64'));
  function verifies(token) {
    writeFileSync(join(cwd, 'token.xml'), token);
    const options =
      '--pubkey-cert-der hub.der --trusted-der hub.der --id-attr:AssertionID Assertion token.xml';
    return spawnSync('xmlsec1', ['--verify', ...options.split(' ')], { cwd }).status === 0;
  }
  expect(verifies(wresult)).toBe(true);
  expect(verifies(wresult.replace('Staff', 'Finance'))).toBe(false);
});

test('a used token is not accepted again when its row is pushed out', async () => {
  const { mock, wresult, post } = await issued();
  await post(wresult);
  const view = { sandbox: mock.runtime.sandboxes.get('default'), party: 'sp/intranet', now: Date.now() };
  const usedTokens = defineTable('wsfed-used-tokens', 3600);
  for (let index = 0; index < MAX_ROWS * 1.1; index++) usedTokens.put(view, `other ${index}`, true);
  expect((await post(wresult)).text).toContain('The token may have been used before');
});
