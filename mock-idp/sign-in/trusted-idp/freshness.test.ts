import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { PORTAL, post, relyingParty } from '../../app-types/oidc/testing/relying-party.ts';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';
import { hubWithStubProvider } from './testing/stub-provider.ts';

const TWO_HOURS = 7200;

/** The browser has no session at the hub, and one that is two hours old at the hub's default Trusted IdP. */
async function withOldSession(idp, tenant) {
  const mock = testMock();
  const rp = await relyingParty(mock);
  await mock.control.updateTrustedIdp(idp, { default: true });
  await rp.browser.open(`${ORIGIN}/idp/${tenant}/login`);
  await rp.browser.signIn(`${tenant}.user`);
  mock.advanceClock(TWO_HOURS);
  const asksAtIdp = ({ url }) => url.pathname === `/idp/${tenant}/login`;
  async function ageOf({ url }) {
    const { id_token } = await post(mock, '/token', {
      grant_type: 'authorization_code',
      client_id: PORTAL.id,
      redirect_uri: PORTAL.redirectUri,
      code: url.searchParams.get('code'),
      code_verifier: rp.checks.pkceCodeVerifier,
    });
    const { iat, auth_time } = decodeJwt(id_token);
    return iat - auth_time;
  }
  return { rp, asksAtIdp, ageOf };
}

const SAML = ['globex', 'spoke'];
const OIDC = ['social', 'social'];

describe.each([SAML, OIDC, ['community', 'community']])('through %s', (idp, tenant) => {
  test.each([{ max_age: '60' }, { max_age: '1' }, { prompt: 'login' }])(
    '%j asks once at the IdP',
    async (demand) => {
      const { rp, asksAtIdp, ageOf } = await withOldSession(idp, tenant);
      expect(asksAtIdp(await rp.browser.open(rp.url(demand)))).toBe(true);
      expect(await ageOf(await rp.browser.signIn(`${tenant}.user`))).toBeLessThan(60);
    },
  );

  test('wfresh asks at the IdP', async () => {
    const { rp, asksAtIdp } = await withOldSession(idp, tenant);
    const visit = await rp.browser.open(
      `${HUB}/trust/wsfed2007-06/passive/sso/1005?wa=wsignin1.0&wtrealm=urn:acme:intranet&wfresh=5`,
    );
    expect(asksAtIdp(visit)).toBe(true);
  });
});

describe.each([SAML, OIDC])('the session at %s', (idp, tenant) => {
  test.each([{}, { max_age: '10000' }])('serves %j, and gives auth_time', async (demand) => {
    const { rp, ageOf } = await withOldSession(idp, tenant);
    expect(await ageOf(await rp.browser.open(rp.url(demand)))).toBeGreaterThanOrEqual(TWO_HOURS);
  });

  test("keeps its age in the hub's session", async () => {
    const { rp, asksAtIdp } = await withOldSession(idp, tenant);
    await rp.browser.open(rp.url());
    expect(asksAtIdp(await rp.browser.open(rp.url({ max_age: '60' })))).toBe(true);
  });
});

test('an IdP that ignores the demand is forced once, and then gets a warning', async () => {
  const { mock, stub } = hubWithStubProvider({ default: true, jit: { roles: ['Staff'] } });
  const rp = await relyingParty(mock);
  function answer({ url: { searchParams } }) {
    stub.claims = { nonce: searchParams.get('nonce'), auth_time: Math.floor(Date.now() / 1000) - TWO_HOURS };
    return rp.browser.open(`${HUB}/access/idp?code=code&state=${searchParams.get('state')}`);
  }
  const first = await rp.browser.open(rp.url({ max_age: '60' }));
  const second = await answer(first);
  expect([first.url.searchParams.get('max_age'), second.url.searchParams.get('prompt')]).toEqual([
    '60',
    'login',
  ]);
  await expect(rp.redeem((await answer(second)).url, { maxAge: 60 })).rejects.toMatchObject({
    code: 'OAUTH_JWT_TIMESTAMP_CHECK_FAILED',
  });
  expect(mock.logged.join()).toContain('Stub was asked for a new sign-in');
});
