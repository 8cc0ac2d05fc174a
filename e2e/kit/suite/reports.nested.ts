import { expect, test } from 'launchpath/playwright';

test('unmet', ({ launchpath }) => launchpath.armFault('userinfo-wrong-sub'));

test('met once of twice', async ({ launchpath }) => {
  const { refresh_token } = await launchpath.token('local.user');
  await launchpath.armFault('token-endpoint-error', { times: 2 });
  const body = new URLSearchParams({ grant_type: 'refresh_token', client_id: 'portal', refresh_token });
  expect((await fetch(`${launchpath.url}/idp/hub/oidc/2/token`, { method: 'POST', body })).status).toBe(500);
});

test.describe(() => {
  test.use({ unmetFaults: 'warn' });
  test('unmet with a warning', ({ launchpath }) => launchpath.armFault('userinfo-wrong-sub'));
});

test.describe(() => {
  test.beforeAll(() => fetch(`${process.env.LAUNCHPATH_URL}/idp/before-the-test/oidc/2`));

  test('wrong issuer', async ({ launchpath }) => {
    await launchpath.armFault('id-token-expired');
    await fetch(`${launchpath.url}/oidc/2/.well-known/openid-configuration`);
    expect((await fetch(`${launchpath.url}/idp/hub/.well-known/openid-configuration`)).ok).toBe(true);
  });
});
