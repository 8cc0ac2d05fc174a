import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { packageFile } from '../hosts/node/package-files.ts';
import { scratchFolder, serveCli } from '../hosts/testing/cli.ts';

const ids = (items) => items.map(({ id }) => id);

test('@onelogin/sdk reads and writes the directory over https', async () => {
  const { url, output } = await serveCli(['--https', '--state', scratchFolder()]);
  expect(url).toMatch(/^https:\/\/(localhost|127\.0\.0\.1):\d+$/);
  await expect.poll(output).toMatch(/NODE_EXTRA_CA_CERTS=".+"/);
  // Nothing else of this environment is passed on, so that no proxy setting can take the calls elsewhere.
  const env = { NODE_EXTRA_CA_CERTS: /NODE_EXTRA_CA_CERTS="(.+)"/.exec(output())![1] };
  const script = packageFile('mock-idp/api/testing/sdk-calls.js');
  const { stdout } = await promisify(execFile)(process.execPath, [script, `${url}/idp/hub`], { env });
  const result = JSON.parse(stdout.trim().split('\n').at(-1)!);

  expect(result.apps).toContainEqual(expect.objectContaining({ id: 1001, name: 'Portal', auth_method: 8 }));
  expect(ids(result.samlApps)).toEqual([1004, 1010]);
  expect(ids(result.secondPage)).toEqual([1004, 1005, 1006]);
  expect(result.app.sso.metadata_url).toBe(`${url}/idp/hub/saml/metadata/1004`);
  expect(ids(result.users)).toEqual([103]);
  expect(result.roles.data).toContainEqual({ id: 1, name: 'Staff' });
  expect(result.missing).toMatchObject({ statusCode: 404, name: 'NotFoundError' });
  expect(result.wrongSecret).toMatchObject({ statusCode: 401, name: 'UnauthorizedError' });
  expect(result.updated).toMatchObject({
    username: 'joiner',
    title: 'Auditor',
    status: 7,
    role_ids: [result.role.id],
  });
  expect(result.duplicate).toMatchObject({ statusCode: 422, name: 'UnprocessableEntityError' });
  expect(result.roleAfterDelete).toMatchObject({ name: 'Audit', users: [], apps: [1008] });
});
