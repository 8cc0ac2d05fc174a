import { randomUUID } from 'node:crypto';
import { expect, test } from 'launchpath/playwright';

for (const fate of ['suspended', 'deleted']) {
  test(`a ${fate} user loses access`, async ({ page, launchpath }) => {
    // Every sandbox sends to the app's one SCIM server, so each test needs a name of its own.
    const username = `leaver-${randomUUID()}`;
    async function expectProvisioned() {
      const { tasks } = await launchpath.flushProvisioning();
      expect(tasks.filter(({ status }) => status === 'failed')).toEqual([]);
    }

    await launchpath.addUser({ username });
    await expectProvisioned();
    await launchpath.signIn(username);
    await page.goto('/');
    await expect(page.getByText(`Signed in as ${username}`)).toBeVisible();

    if (fate === 'suspended') await launchpath.updateUser(username, { status: 'suspended' });
    else await launchpath.deleteUser(username);
    await expectProvisioned();

    // The browser still has its session in the app, and only SCIM has told the app of the change.
    const response = await page.reload();
    expect(response?.status()).toBe(403);
  });
}
