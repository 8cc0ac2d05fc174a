import { describe, expect, test } from 'vitest';
import { at, domainMock } from '../testing/domain-mock.ts';

const APP = at('app');
const metadataAt = async (mock, url) => (await mock.fetch(url)).text();

describe('with ids that differ', () => {
  const mock = domainMock();

  test("an app's issuer and metadata are at app., and its endpoints at its tenant", async () => {
    const metadata = await metadataAt(mock, `${APP}/saml/metadata/2001`);
    expect(metadata).toContain(`entityID="${APP}/saml/metadata/2001"`);
    expect(metadata).toContain(`Location="${at('spoke')}/trust/saml2/http-redirect/sso/2001"`);
    expect(await metadataAt(mock, `${at('spoke')}/saml/metadata/2001`)).toBe(metadata);
  });

  test("a launch link goes on at the app's tenant", async () => {
    const browser = mock.browser();
    await browser.open(`${APP}/launch/2001?RelayState=APPID%3D1004`);
    expect(browser.page.url.origin).toBe(at('spoke'));
    expect((await browser.signIn('spoke.user')).url.pathname).toBe('/sp/expenses/');
  });

  test.each([
    ['/saml/metadata/9', 'unknown-app'],
    ['/saml/metadata/4001', 'wrong-app-type'],
    ['/launch/nine', 'unknown-app'],
    ['/portal', 'not-found'],
  ])('%s is refused', async (path, reason) => {
    expect((await mock.fetch(APP + path)).status).toBe(404);
    expect(mock.notes().at(-1)).toMatchObject({ reason });
  });
});

describe('with an id that two tenants have', () => {
  const mock = domainMock(({ tenants: { hub, partner } }) => {
    partner.apps[0].id = 2001;
    Object.assign(hub.trusted_idps[1], { app_id: 2001 });
  });

  test('the first keeps the issuer at app., and the hub tells the two apart', async () => {
    expect(await metadataAt(mock, `${APP}/saml/metadata/2001`)).toContain(at('spoke'));
    const own = `${at('partner')}/saml/metadata/2001`;
    expect(await metadataAt(mock, own)).toContain(`entityID="${own}"`);
    for (const [idp, user] of [
      ['globex', 'spoke.user'],
      ['initech', 'partner.user'],
    ]) {
      const browser = mock.browser();
      await browser.open(await mock.control.launchUrl('initiate', { app: 'Expenses', idp }));
      expect((await browser.signIn(user)).text).toContain(`${user}@${idp}.example`);
    }
  });

  test('the launch link names both tenants, and picks neither', async () => {
    const page = await mock.browser().open(`${APP}/launch/2001`);
    expect(page.status).toBe(400);
    for (const key of ['spoke', 'partner']) expect(page.text).toContain(at(key));
  });
});
