import { SAML } from '@node-saml/node-saml';
import { createPrivateKey } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { postFields, readRedirect, redirectUrl } from '../../formats/saml/bindings.ts';
import {
  buildLogoutRequest,
  buildLogoutResponse,
  readLogoutResponse,
} from '../../formats/saml/logout-messages.ts';
import { LOGGED_OUT, UNKNOWN_PRINCIPAL } from '../../formats/saml/logout-status.ts';
import { EMAIL_NAME_ID } from '../../formats/saml/names.ts';
import { signedRedirectUrl } from '../../formats/saml/signed-bindings.ts';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';

const APP = 'http://localhost:8080';
const SLO = `${HUB}/trust/saml2/http-redirect/slo/1900`;
const EXPENSES = `${ORIGIN}/sp/expenses`;
const keys = testMock().runtime.keys;
const pem = async (name) =>
  createPrivateKey({ key: (await keys.get(name)).privateJwk, format: 'jwk' }).export({
    type: 'pkcs8',
    format: 'pem',
  });

/** A browser signed in to an app on node-saml, then to Expenses and Payroll. */
async function signedIn({ settings = {}, options = {} } = {}) {
  const { certificate } = await keys.get('partner');
  const saml = { entity_id: APP, acs_url: `${APP}/acs`, slo_url: `${APP}/sls`, certificate, ...settings };
  const mock = testMock(({ tenants: { hub } }) => hub.apps.push({ id: 1900, name: 'Outside', saml }));
  const sp = new SAML({
    issuer: APP,
    callbackUrl: saml.acs_url,
    entryPoint: `${HUB}/trust/saml2/http-redirect/sso/1900`,
    logoutUrl: SLO,
    idpIssuer: `${HUB}/saml/metadata/1900`,
    idpCert: (await keys.get('hub')).certificate,
    privateKey: await pem('partner'),
    signatureAlgorithm: 'sha256',
    wantAssertionsSigned: false,
    ...options,
  });
  const browser = mock.browser();
  await browser.open(`${HUB}/start/1900`);
  await browser.signIn('mfa.user');
  const { profile } = await sp.validatePostResponseAsync((await browser.enterCode()).posted);
  for (const id of [1004, 1008]) await browser.open(`${HUB}/start/${id}`);

  const sessions = async () => {
    const live = [];
    for (const path of ['/idp/hub/portal', '/sp/expenses/', '/sp/payroll/'])
      if ((await browser.open(path)).text.includes('Sign out')) live.push(path.split('/')[2]);
    return live;
  };
  const validate = ({ url }) =>
    sp.validateRedirectAsync(Object.fromEntries(url.searchParams), url.search.slice(1));
  const logoutUrl = (changes = {}) => sp.getLogoutUrlAsync({ ...profile, ...changes }, 'a b&c', {});
  return { mock, sp, browser, profile, sessions, validate, logoutUrl };
}

const ALL = ['hub', 'expenses', 'payroll'];
const statusAt = ({ url }) =>
  readLogoutResponse(readRedirect(url.searchParams, 'SAMLResponse').xml).status.flatMap(
    (code) => code?.split(':').at(-1) ?? [],
  );

describe('SP-initiated', () => {
  test("ends every session, and node-saml accepts the hub's signed answer", async () => {
    const { browser, sessions, validate, logoutUrl } = await signedIn({
      settings: { require_signed_requests: true },
    });
    expect(await sessions()).toEqual(ALL);
    const answer = await browser.open(await logoutUrl());
    expect(await validate(answer)).toMatchObject({ loggedOut: true });
    expect(answer.url.searchParams.get('RelayState')).toBe('a b&c');
    expect(answer.url.searchParams.has('Signature')).toBe(true);
    expect(statusAt(answer)).toEqual(['Success']);
    expect(await sessions()).toEqual([]);
  });

  test("by POST, with the IdP's entity id for a NameID, ends the browser's session", async () => {
    const { browser, sessions } = await signedIn();
    const subject = { nameId: `${HUB}/saml/metadata/1900`, nameIdFormat: EMAIL_NAME_ID };
    const request = buildLogoutRequest({ issuer: APP, destination: SLO }, subject, Date.now());
    expect(statusAt(await browser.open(SLO, postFields('SAMLRequest', request)))).toEqual(['Success']);
    expect(await sessions()).toEqual([]);
  });

  test.each([
    ['another user', { nameID: 'local.user@acme.example' }, ['Requester', 'UnknownPrincipal']],
    ['an earlier session', { sessionIndex: '_earlier' }, ['Success']],
  ])('for %s ends nothing', async (_name, changes, status) => {
    const { browser, sessions, logoutUrl } = await signedIn();
    expect(statusAt(await browser.open(await logoutUrl(changes)))).toEqual(status);
    expect(await sessions()).toEqual(ALL);
  });

  test.each([
    ['unsigned', async () => ({ privateKey: undefined }), 'is not signed'],
    [
      "signed with a stranger's key",
      async () => ({ privateKey: await pem('social') }),
      'none of the trusted',
    ],
    ['from another issuer', async () => ({ issuer: 'urn:other', audience: APP }), 'Its Issuer is'],
  ])('is refused if %s', async (_name, options, words) => {
    const { browser, sessions, logoutUrl } = await signedIn({
      settings: { require_signed_requests: true },
      options: await options(),
    });
    expect(await browser.open(await logoutUrl())).toMatchObject({
      status: 400,
      text: expect.stringContaining(words),
    });
    expect(await sessions()).toEqual(ALL);
  });

  test('is refused the second time', async () => {
    const { browser, logoutUrl } = await signedIn();
    const url = await logoutUrl();
    await browser.open(url);
    expect((await browser.open(url)).text).toContain('this is a replay');
  });

  test('is partial if another app fails, which keeps no later app from being told', async () => {
    const { sp, browser, sessions, validate } = await signedIn();
    await browser.open('/sp/expenses/');
    const { profile } = await validate(await browser.click('Sign out'));
    const end = await browser.open(await sp.getLogoutResponseUrlAsync(profile, '', {}, false));
    expect(end.text).toContain('could not sign you out everywhere');
    expect(statusAt({ url: new URL(browser.history.at(-2).split(' ')[1]) })).toEqual([
      'Success',
      'PartialLogout',
    ]);
    expect(await sessions()).toEqual([]);
  });

  test('is partial if another app has no logout URL', async () => {
    const { browser } = await signedIn({ settings: { slo_url: undefined } });
    await browser.open('/sp/expenses/');
    expect((await browser.click('Sign out')).text).toContain('could not sign you out everywhere');
  });

  test('does not begin when a user leaves one app only', async () => {
    const { browser, sessions } = await signedIn();
    await browser.open('/sp/expenses/');
    await browser.click('Leave Expenses only');
    expect(await sessions()).toEqual(['hub', 'payroll']);
  });
});

describe('IdP-initiated', () => {
  test('tells each app whose session it is, and takes each answer once', async () => {
    const { sp, browser, profile, sessions, validate } = await signedIn();
    const asked = (await validate(await browser.open(`${HUB}/logout`))).profile;
    expect(asked).toMatchObject({ nameID: profile.nameID, sessionIndex: profile.sessionIndex });
    const answer = await sp.getLogoutResponseUrlAsync(asked, '', {}, true);
    expect((await browser.open(answer)).url.href).toBe(`${HUB}/login`);
    expect(await sessions()).toEqual([]);
    expect((await browser.open(answer)).text).toContain('already answered');
  });

  test("ends the hub's session though an app never answers, and goes on when the browser returns", async () => {
    const { browser, sessions } = await signedIn();
    await browser.open(`${HUB}/logout`);
    expect(await sessions()).toEqual(['expenses', 'payroll']);
    expect((await browser.open(`${HUB}/logout`)).text).toContain('may still be signed in to Outside');
    expect(await sessions()).toEqual([]);
  });

  test('breaks a long run of redirects with a page', async () => {
    const saml = { entity_id: '/sp/payroll', acs_url: `${APP}/acs`, slo_url: `${APP}/sls` };
    const apps = [1, 2, 3, 4, 5, 6].map((id) => ({ id, name: `App ${id}`, saml }));
    const browser = testMock(({ tenants: { hub } }) => hub.apps.push(...apps)).browser();
    await browser.open(`${HUB}/login`);
    await browser.signIn('local.user');
    for (const { id } of apps) await browser.open(`${HUB}/start/${id}`);
    for (let turn = 0; turn < apps.length; turn++) await browser.open(`${HUB}/logout`);
    expect(browser.page.text).toContain('Next is App 6');
    expect((await browser.click('Continue')).url.href).toContain(`${APP}/sls?SAMLRequest=`);
  });

  test('does not believe an answer with a wrong signature', async () => {
    const { mock, browser, validate } = await signedIn();
    const { ID } = (await validate(await browser.open(`${HUB}/logout`))).profile;
    const xml = buildLogoutResponse({ issuer: APP, destination: SLO }, ID, LOGGED_OUT, Date.now());
    const url = await signedRedirectUrl(
      SLO,
      'SAMLResponse',
      { xml },
      { key: await keys.get('social'), hash: 'SHA-256' },
    );
    expect((await browser.open(url)).text).toContain('may still be signed in to Outside');
    expect(mock.logged.join()).toContain('none of the trusted certificates');
  });
});

describe("Expenses' SLS", () => {
  const addressing = { issuer: `${HUB}/saml/metadata/1004`, destination: `${EXPENSES}/sls` };
  const subject = { nameId: 'mfa.user@acme.example', nameIdFormat: EMAIL_NAME_ID };
  const request = (changes = {}, now = Date.now(), who = subject) =>
    buildLogoutRequest({ ...addressing, ...changes }, who, now);
  const signed = async (message, key = 'hub', field = 'SAMLRequest') =>
    signedRedirectUrl(addressing.destination, field, message, { key: await keys.get(key), hash: 'SHA-256' });

  test.each([
    [
      'an unsigned request',
      () => redirectUrl(addressing.destination, 'SAMLRequest', request()),
      'is not signed',
    ],
    ["a stranger's key", () => signed(request(), 'social'), 'none of the trusted'],
    [
      'another destination',
      () => signed(request({ destination: `${ORIGIN}/sp/payroll/sls` })),
      'Its Destination',
    ],
    ['an expired request', () => signed(request({}, Date.now() - 600_000)), 'was valid until'],
    ['no NameID', () => signed(request({}, Date.now(), { ...subject, nameId: '' })), 'no NameID'],
    [
      'an answer that it did not ask for',
      () =>
        signed(
          { xml: buildLogoutResponse(addressing, '_x', UNKNOWN_PRINCIPAL, Date.now()) },
          'hub',
          'SAMLResponse',
        ),
      'never sent',
    ],
  ])('refuses %s', async (_name, make, words) => {
    const { browser, sessions } = await signedIn();
    expect(await browser.open(await make())).toMatchObject({
      status: 400,
      text: expect.stringContaining(words),
    });
    expect(await sessions()).toEqual(ALL);
  });

  test('keeps its session when asked about another user', async () => {
    const { browser, sessions } = await signedIn();
    await browser.open(await signed(request({}, Date.now(), { ...subject, nameId: 'other@acme.example' })));
    expect(await sessions()).toEqual(ALL);
  });
});
