import { expect, test } from 'launchpath/playwright';
import { expectAtTenant } from './app.ts';

test('with the fixture', ({ request }) => expectAtTenant(request, false));

test('without the fixture', async ({ playwright }) => {
  const plain = await playwright.request.newContext();
  expect(await (await plain.get('/idp/hub/portal')).text()).toContain('The saved sign-in has ended');
});
