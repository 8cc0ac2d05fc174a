import { createServer } from 'node:http';
import { freePort } from '../../scripts/free-port.js';
import { stopWorker } from '../site/hosts.ts';
import { inspect } from '../support/inspect.ts';
import { expect, test } from '../support/test.ts';

// A card ignores a click while its last change is under way.
const idleCards = (page) => page.locator('[aria-busy=false]');
const press = (page, name) => idleCards(page).getByRole('button', { name, exact: true }).click();
const tick = (page, name) => idleCards(page).getByRole('checkbox', { name }).click();
const accounts = (page) => page.getByRole('region', { name: /^Accounts in/ });
const details = (page) => page.getByRole('region', { name: 'Selected step' });

test('a user joins, is suspended and leaves, and a failed task is retried', async ({ page }, { project }) => {
  await page.goto('./');
  await page.getByRole('link', { name: 'Try SCIM provisioning' }).click();
  await press(page, 'Add user');
  await expect(page.getByText('demo.joiner has no access to Helpdesk. Give the role Support.')).toBeVisible();
  await tick(page, 'Support');
  await expect(accounts(page)).toContainText('demo.joiner In Support Active');
  await page.getByRole('option', { name: /POST \/Users/ }).click();
  await expect(details(page)).toContainText('"givenName": "Demo"');

  await tick(page, 'Take Helpdesk down');
  await expect(page.getByRole('checkbox', { name: 'Take Helpdesk down' })).toBeChecked();
  await press(page, 'Suspend');
  await expect(accounts(page)).toContainText(/Active.*One task failed.*Helpdesk is down for maintenance/);
  if (project.name === 'site') await stopWorker(page);
  else await inspect(page, 'provisioning');
  await tick(page, 'Take Helpdesk down');
  await expect(page.getByRole('checkbox', { name: 'Take Helpdesk down' })).not.toBeChecked();
  await press(page, 'Retry: suspend demo.joiner');
  await expect(accounts(page)).toContainText('demo.joiner In Support Deactivated');
  await expect(accounts(page)).not.toContainText('failed');

  await press(page, 'Reactivate');
  await expect(accounts(page)).toContainText('demo.joiner In Support Active');
  await press(page, 'Delete');
  await expect(accounts(page)).toContainText('There are no accounts.');
  await expect(page.getByRole('option', { name: /back channel/ }).last()).toContainText('DELETE');
  await expect(page.getByLabel('User to change')).toBeFocused();
});

test('the page says what to add, and then follows an app of your own @server', async ({
  page,
  launchpath,
}) => {
  await launchpath.deleteApp('Helpdesk');
  await page.goto('./provisioning');
  await expect(page.getByRole('region', { name: 'No app is provisioned' })).toContainText('scim:');

  const port = await freePort();
  const scim = { url: `http://127.0.0.1:${port}/scim`, token: 'own-token' };
  await launchpath.addApp({ name: 'Mine', quicklink: { url: '/' }, scim });
  await page.reload();
  await expect(accounts(page)).toContainText('The accounts could not be listed');
  await press(page, 'Add user');
  await expect(accounts(page)).toContainText('One task failed');

  const Resources: object[] = [];
  const server = createServer(({ method, headers }, response) => {
    if (method === 'POST') Resources.push({ id: 'one', userName: 'demo.joiner' });
    const status = headers.authorization !== 'Bearer own-token' ? 401 : method === 'POST' ? 201 : 200;
    response.writeHead(status, { 'content-type': 'application/json' });
    response.end(
      JSON.stringify(method === 'POST' ? Resources[0] : { totalResults: Resources.length, Resources }),
    );
  });
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve).unref());
  await press(page, 'Retry: create demo.joiner');
  await expect(accounts(page)).toContainText('demo.joiner Active');
  await expect(page.getByRole('option', { name: /Acme to Mine/ })).toHaveCount(3);
  server.close();
});
