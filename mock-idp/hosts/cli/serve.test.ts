import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createControl } from '../../control/client.ts';
import { runCli, scratchFolder, serveCli } from '../testing/cli.ts';

const PATIENT = { timeout: 15_000 };

test("serve follows its config: init's ids hold, a broken edit changes nothing, and a new sub is named", async () => {
  const folder = scratchFolder();
  const file = join(folder, 'launchpath.yaml');
  runCli(['init'], folder);
  const starter = readFileSync(file, 'utf8');
  const { url, output } = await serveCli(['--config', 'launchpath.yaml'], folder);
  const control = createControl({ url });
  const headers = { authorization: `Bearer ${(await control.token('demo.user')).access_token}` };
  const userinfo = () => fetch(`${url}/idp/acme/oidc/2/me`, { headers });

  const inserted = starter.replace('    users:\n', '$&      - username: inserted\n');
  writeFileSync(file, inserted);
  await expect.poll(() => control.users(), PATIENT).toHaveLength(2);
  expect(await (await userinfo()).json()).toMatchObject({ sub: '101', preferred_username: 'demo.user' });

  writeFileSync(file, `${inserted}    colour: red\n`);
  await expect.poll(output, PATIENT).toMatch(/last good config\.\n.*launchpath\.yaml:\d+.*colour/);
  expect((await userinfo()).status).toBe(200);
  expect(output()).not.toContain('Warning');

  writeFileSync(file, inserted.replace(/id: 101.*\n\s*/, ''));
  await expect.poll(output, PATIENT).toMatch(/Warning: .*"sub".*"demo.user" went from 101 to 102/);
  expect((await userinfo()).status).toBe(401);

  writeFileSync(file, `${inserted}    base_url: http://localhost:1234\n`);
  await expect.poll(output, PATIENT).toContain('Warning: A base_url names port 1234');
});
