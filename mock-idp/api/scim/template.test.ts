import { expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { ADA, scimMock } from './testing/scim-mock.ts';

test('a pasted template has its macros replaced, and each value stays text', async () => {
  const template = JSON.stringify({
    schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'],
    userName: '{$parameters.scimusername}',
    externalId: '{$user.id}',
    displayName: '{$user.display_name}',
    title: '{$parameters.title}',
    nickName: '{$user.custom_fields.teams} / {$user.custom_fields.none}{$user.phone}',
    userType: '{$user.manager_lastname} {$parameters.external_manager_id}',
    active: '{$user.active}',
  });
  const headers = { 'Content-Type': 'application/scim+json', 'X-Org': 'acme' };
  const { control, server, results } = await scimMock({ template, username: 'email', headers });
  const title = '", "admin": true, "x": "\\ {$user.id} $&';
  await control.addUser({ id: 600, username: 'boss', lastname: 'Babbage' });
  const { id } = await control.addUser({
    ...ADA,
    title,
    manager_user_id: 600,
    custom_attributes: { teams: ['a', 'b'] },
  });
  expect(await results()).toEqual(['create done']);
  expect(server.received[1]!.headers).toMatchObject({
    'content-type': 'application/scim+json',
    'x-org': 'acme',
  });
  expect(server.received[1]!.body).toEqual({
    schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'],
    userName: 'ada@acme.test',
    externalId: String(id),
    displayName: 'Ada King',
    title,
    nickName: 'a;b / ',
    userType: 'Babbage 600',
    active: true,
  });
  expect((await control.exportConfig()).tenants.hub!.apps.at(-1)!.scim!.template).toEqual(
    JSON.parse(template),
  );
});

test.each([
  [
    { template: { name: [{ a: '{$user.frstname}' }] } },
    /template.name.0.a: .*did you mean "\{\$user.firstname\}"/,
  ],
  [{ template: { a: '{$user.custom_attributes.team}' } }, 'did you mean "{$user.custom_fields.team}"'],
  [{ template: '{"a": "{$user.password}"}' }, 'unknown macro "{$user.password}"'],
  [{ template: { a: '{$user.email' } }, 'no closing'],
  [{ template: { a: { '$user.email': null } } }, 'a macro is a value in quotes'],
  [{ template: '{"active": {$user.active}}' }, /is not JSON.*inside quotes/],
  [{ template: '[]' }, 'is not a template'],
  [{ url: 'http://roster.test/scim/Users' }, 'leave out "/Users"'],
  [{ url: 'http://me:pw@roster.test/scim' }, 'must have no password'],
])('%j is a config error', async (scim, words) => {
  const app = { name: 'Roster', oidc: { client_id: 'w' }, scim: { url: 'http://roster.test/scim', ...scim } };
  await expect(testMock().control.addApp(app)).rejects.toThrow(words);
});
