// What every SAML app has to do.
import { expect, inject, test } from 'vitest';
import type { Browser } from '../../mock-idp/testing/browser.ts';
import type { AppName } from './start-mock.ts';
import { browserAt, expectClosed, expectSignsOut, SIGNED_IN, signIn } from './visitor.ts';

const sloMessages = (browser: Browser) =>
  browser.history.flatMap((line) => /\/slo\/\d+\?.*?\b(SAML\w+)=/.exec(line)?.[1] ?? []);

export function testSamlApp(name: AppName, { appId, logoutPath }: { appId: number; logoutPath: string }) {
  test('the app starts the sign-in and the single logout', async () => {
    const browser = browserAt(name);
    await signIn(browser);
    await expectSignsOut(browser, async () => {
      const page = await browser.open(logoutPath);
      expect([page.url.pathname, page.status], page.text).toEqual(['/signed-out', 204]);
    });
    expect(sloMessages(browser)).toEqual(['SAMLRequest']);
  });

  test('the tenant starts the sign-in and the single logout', async () => {
    await expectClosed(browserAt(name));
    const browser = browserAt(name);
    await browser.open(`${inject('tenantUrl')}/start/${appId}`);
    expect((await browser.signIn('local.user')).text).toBe(SIGNED_IN);
    await expectSignsOut(browser, async () => {
      // If the app's answer were not a success, the tenant would show a page that names the app.
      const page = await browser.open(`${inject('tenantUrl')}/logout`);
      expect(page.url.pathname, page.text).toBe('/idp/hub/login');
    });
    expect(sloMessages(browser)).toEqual(['SAMLResponse']);
  });

  test('the app refuses a response that was changed after it was signed', async () => {
    const browser = browserAt(name);
    browser.autoPost = false;
    await expectClosed(browser);
    const [form] = (await browser.signIn('local.user')).forms;
    const changed = atob(form.fields.SAMLResponse).replaceAll('local.user@', 'mfa.user@');
    expect((await browser.submit({ SAMLResponse: btoa(changed) })).status).toBeGreaterThanOrEqual(400);
    // The tenant still has a session, so the closed app gets as far as a new response.
    expect((await browser.open('/private')).forms[0].fields).toHaveProperty('SAMLResponse');
  });
}
