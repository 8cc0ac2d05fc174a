import { clickThrough, openSwitches, outcome, runSpokeLink } from '../lab/lab.ts';
import { expect, test } from '../support/test.ts';

test('the lab arms a fault of the REST API, which waits through a launch for an API call', async ({
  page,
  request,
  launchpath,
}) => {
  await page.goto('./');
  await openSwitches(page);
  await page.getByLabel('Fault to arm').selectOption({ label: 'REST API · api-rate-limited' });
  await clickThrough(page, 'Arm');
  await expect(page.getByText('Armed: api-rate-limited')).toBeVisible();
  await runSpokeLink(page);
  await expect(outcome(page)).not.toContainText('fault');

  const hub = `${launchpath.url}/idp/hub`;
  const tokens = await request.post(`${hub}/auth/oauth2/v2/token`, {
    headers: launchpath.headers,
    data: { grant_type: 'client_credentials', client_id: 'api-client', client_secret: 'api-secret' },
  });
  const headers = { authorization: `bearer ${(await tokens.json()).access_token}` };
  expect((await request.get(`${hub}/api/2/users`, { headers })).status()).toBe(429);
});
