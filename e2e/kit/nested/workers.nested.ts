import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'launchpath/playwright';

for (const [side, other] of [
  ['left', 'right'],
  ['right', 'left'],
]) {
  test.describe(side, () => {
    test.describe.configure({ mode: 'default' });

    test.beforeEach(async ({ launchpath }, { annotations }) => {
      // Keys are new with each mock, so one key id means one mock.
      const { keys } = await (await fetch(`${launchpath.url}/idp/hub/oidc/2/certs`)).json();
      const sandboxes = [launchpath.sandbox, (await launchpath.createSandbox()).sandbox];
      annotations.push({ type: 'seen', description: JSON.stringify({ kid: keys[0].kid, sandboxes }) });
    });

    test('fails', async ({ launchpath, request }) => {
      // Both workers are at work before either is replaced.
      writeFileSync(side, '');
      await expect.poll(() => existsSync(other), { timeout: 25_000 }).toBe(true);
      const { id_token } = await launchpath.token('local.user');
      const query = { client_id: `${side}-stranger`, id_token_hint: id_token };
      await expect(await request.get(`${launchpath.url}/idp/hub/oidc/2/auth`, { params: query })).toBeOK();
    });

    test('passes', async ({ launchpath }) => {
      expect(await launchpath.addUser({ username: 'same.name' })).toMatchObject({ username: 'same.name' });
    });
  });
}
