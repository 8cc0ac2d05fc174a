import { describe, expect, test } from 'vitest';
import { replaceWorld } from '../../core/directory/replace-world.ts';
import { buildWorld } from '../../core/directory/world.ts';
import { ADA, FIND_ADA, scimMock } from './testing/scim-mock.ts';
import { TOKEN } from './testing/scim-server.ts';

describe('a user', () => {
  test("is created with OneLogin's look-up, headers and body", async () => {
    const { control, server, flush } = await scimMock();
    const { id } = await control.addUser(ADA);
    expect(await flush()).toEqual([
      {
        id: 1,
        tenant: 'hub',
        app: 'Roster',
        app_id: 900,
        user: 'ada',
        user_id: id,
        action: 'create',
        status: 'done',
        detail: 'The account was created.',
      },
    ]);
    expect(server.received[1]!.headers).toMatchObject({
      authorization: `Bearer ${TOKEN}`,
      'content-type': 'application/json',
    });
    expect(server.received[1]!.body).toEqual({
      schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'],
      userName: 'ada',
      name: { givenName: 'Ada', familyName: 'King' },
      emails: [{ value: 'ada@acme.test', type: 'work', primary: true }],
      active: true,
    });
    expect(server.calls()).toEqual([FIND_ADA, 'POST /Users']);
    expect(await flush()).toEqual([]);
  });

  test('is updated, suspended, reactivated and deleted in order, each with the data of its own change', async () => {
    const { control, server, results } = await scimMock();
    await control.addUser(ADA);
    await control.updateUser('ada', { lastname: 'Byron' });
    await control.updateUser('ada', { status: 'suspended' });
    await control.updateUser('ada', { status: 'active' });
    await control.deleteUser('ada');
    expect(await results()).toEqual([
      'create done',
      'update done',
      'suspend done',
      'reactivate done',
      'delete done',
    ]);
    const [created, ...puts] = server.received.flatMap(({ body }) => (body?.userName ? [body] : []));
    const whole = { ...created, name: { givenName: 'Ada', familyName: 'Byron' } };
    expect(created!.name).toMatchObject({ familyName: 'King' });
    expect(puts).toEqual([whole, { ...whole, active: false }, whole]);
    expect(server.calls()).toEqual([
      FIND_ADA,
      'POST /Users',
      'PUT /Users/u1?',
      'GET /Users/u1',
      'PUT /Users/u1?',
      'PUT /Users/u1?',
      'DELETE /Users/u1',
    ]);
    expect(server.users.size).toBe(0);
  });

  test('records an event for each task', async () => {
    const { control, flush, events } = await scimMock();
    await control.addUser(ADA);
    for (const change of [{ title: 'Countess' }, { status: 'suspended' }, { status: 'active' }] as const)
      await control.updateUser('ada', change);
    await flush();
    await control.syncProvisioning({ user: 'ada' });
    await control.deleteUser('ada');
    await flush();
    expect(events().map(({ id }) => id)).toEqual([51, 52, 53, 54, 59, 55]);
  });

  test('is not sent for a password, a lock, a role that changes nothing, or without access', async () => {
    const { control, server, flush, withAda } = await scimMock();
    await withAda();
    await control.updateUser('ada', { password: 'another', status: 'locked', roles: ['Crew', 'Pilots'] });
    await control.updateUser('local.user', { lastname: 'Other' });
    await control.deleteUser('local.user');
    expect([await flush(), server.calls()]).toEqual([[], []]);
  });

  test("takes over the account of a username's former owner, which a late retry then leaves alone", async () => {
    const { control, server, results, withAda } = await scimMock();
    await withAda();
    server.intercept((request, response, next) =>
      request.method === 'DELETE' ? response.sendStatus(500) : next(),
    );
    await control.deleteUser('ada');
    await control.addUser({ ...ADA, lastname: 'Second' });
    expect(await results()).toEqual(['delete failed', 'create done']);
    expect(server.calls()).toEqual(['DELETE /Users/u1', FIND_ADA, 'PUT /Users/u1?']);
    server.intercept();
    await control.retryProvisioning();
    expect(await results()).toEqual(['delete done']);
    expect(server.users.get('u1')).toMatchObject({ name: { familyName: 'Second' } });
  });

  test('has quotes and backslashes escaped in the filter, and the id escaped in the path', async () => {
    const { control, server, results } = await scimMock();
    const username = 'a"b\\c +&';
    server.intercept((_request, response) =>
      response.json({ id: '../a b?', Resources: [{ id: '../a b?', userName: username }] }),
    );
    await control.addUser({ ...ADA, username });
    expect(await results()).toEqual(['create done']);
    expect(server.calls()).toEqual([
      'GET /Users?filter=userName+eq+%22a%5C%22b%5C%5Cc+%2B%26%22&',
      'PUT /Users/..%2Fa%20b%3F?',
    ]);
  });

  test('fails without the field for the userName, and can still be deleted', async () => {
    const { control, server, flush } = await scimMock({ username: 'title' });
    await control.addUser({ ...ADA, title: 'Countess' });
    await control.updateUser('ada', { title: null as never });
    await control.deleteUser('ada');
    expect((await flush()).map(({ detail }) => detail)).toEqual([
      'The account was created.',
      'The user has no title to send as the userName.',
      'The account was deleted.',
    ]);
    expect(server.users.size).toBe(0);
  });
});

describe('a user of the config', () => {
  const FIND = 'GET /Users?filter=userName+eq+%22old.hand%22&';

  test('is not sent at start-up, on a reload or for a new app, but by a sync', async () => {
    const { control, runtime, config, server, flush, results } = await scimMock();
    await control.addApp({ name: 'Second', oidc: { client_id: 'second' }, scim: { url: server.url } });
    config.tenants.hub!.users.at(-1)!.lastname = 'Edited';
    replaceWorld(runtime, buildWorld(config));
    expect([await flush(), server.calls()]).toEqual([[], []]);
    await control.deleteApp('Second');
    expect((await control.syncProvisioning()).tasks).toMatchObject([{ user: 'old.hand', status: 'queued' }]);
    expect(await results()).toEqual(['create done']);
    expect(server.calls()).toEqual([FIND, 'POST /Users']);
  });

  test('is looked up by the former name when renamed', async () => {
    const { control, server, flush } = await scimMock();
    server.users.set('x', { id: 'x', userName: 'old.hand' });
    await control.updateUser('old.hand', { username: 'new.hand' });
    await flush();
    expect(server.calls()).toEqual([FIND, 'PUT /Users/x?', 'GET /Users/x']);
    expect([...server.users.values()]).toMatchObject([{ userName: 'new.hand' }]);
  });

  test('is looked up and deleted', async () => {
    const { control, server, flush } = await scimMock();
    server.users.set('x', { id: 'x', userName: 'old.hand' });
    await control.deleteUser('old.hand');
    await flush();
    expect(server.calls()).toEqual([FIND, 'DELETE /Users/x']);
  });

  test('who has no account is not created by a suspension, but by an update', async () => {
    const { control, server, flush } = await scimMock();
    await control.updateUser('old.hand', { status: 'suspended' });
    expect(await flush()).toMatchObject([{ status: 'done', detail: expect.stringContaining('no account') }]);
    await control.updateUser('old.hand', { lastname: 'Hand' });
    await flush();
    expect(server.calls()).toEqual([FIND, FIND, 'POST /Users']);
    expect(server.users.get('u1')!.active).toBe(false);
  });
});

describe('access', () => {
  test('with on_delete "suspend", is lost with one PUT and restored with a look-up', async () => {
    const { control, server, results, withAda, events } = await scimMock({
      on_delete: 'suspend',
      groups: true,
    });
    await withAda();
    await control.updateUser('ada', { roles: [] });
    expect([await results(), server.calls()]).toEqual([['suspend done'], ['PUT /Users/u1?']]);
    expect(server.users.get('u1')!.active).toBe(false);
    await control.updateUser('ada', { roles: ['Crew'] });
    await results();
    expect(server.calls()).toEqual([FIND_ADA, 'PUT /Users/u1?', 'GET /Users/u1']);
    expect([server.users.get('u1')!.active, events().at(-1)!.id]).toEqual([true, 54]);
  });

  test('with "nothing", gives only a warning event, and an update leaves the account active', async () => {
    const { control, server, flush, withAda, events } = await scimMock({
      on_delete: 'nothing',
      on_suspend: 'nothing',
    });
    await withAda();
    await control.updateUser('ada', { status: 'suspended' });
    expect(await flush()).toEqual([]);
    await control.updateUser('ada', { lastname: 'Byron' });
    await control.updateUser('ada', { status: 'active' });
    await flush();
    await control.deleteUser('ada');
    await flush();
    expect(server.calls()).toEqual(['PUT /Users/u1?', 'GET /Users/u1']);
    expect([server.users.get('u1')!.active, events().map(({ id }) => id)]).toEqual([true, [51, 60, 52, 60]]);
  });

  test("follows the app's roles", async () => {
    const { control, server, flush, withAda } = await scimMock();
    await withAda();
    await control.addUser({ username: 'pilot', roles: ['Pilots'] });
    await control.updateApp('Roster', { roles: ['Pilots'] });
    expect((await flush()).map(({ user, action }) => `${action} ${user}`)).toEqual([
      'delete old.hand',
      'delete ada',
      'create pilot',
    ]);
    expect([...server.users.values()]).toMatchObject([{ userName: 'pilot' }]);
  });
});

describe('groups', () => {
  const LIST = 'GET /Groups?count=100&startIndex=1';
  const members = ({ members = [] }: Record<string, unknown>) =>
    (members as { value: string }[]).map(({ value }) => value);

  test('are created once, and patched between the PUT and the GET', async () => {
    const { control, server, results, withAda } = await scimMock({ groups: true });
    await withAda();
    await control.updateUser('ada', { roles: ['Crew', 'Pilots'] });
    expect(await results()).toEqual(['update done']);
    expect(server.received.slice(2, 4).map(({ body }) => body)).toEqual([
      { schemas: ['urn:ietf:params:scim:schemas:core:2.0:Group'], displayName: 'Pilots' },
      {
        schemas: ['urn:ietf:params:scim:api:messages:2.0:PatchOp'],
        Operations: [{ op: 'add', path: 'members', value: [{ value: 'u1' }] }],
      },
    ]);
    expect(server.calls()).toEqual([
      'PUT /Users/u1?',
      LIST,
      'POST /Groups',
      'PATCH /Groups/g3',
      'GET /Users/u1',
    ]);
    expect([...server.groups.values()].map(members)).toEqual([['u1'], ['u1']]);
    await control.updateUser('ada', { roles: ['Crew'] });
    expect(await results()).toEqual(['update done']);
    expect(server.calls()).toEqual(['PUT /Users/u1?', 'PATCH /Groups/g3', 'GET /Users/u1']);
    expect([...server.groups.values()].map(members)).toEqual([['u1'], []]);
  });

  test('in the filter dialect have no value, which a strict server refuses', async () => {
    const { control, server, flush, results } = await scimMock({ groups: true, group_patch: 'filter' });
    await control.addUser({ ...ADA, roles: ['Crew', 'Pilots'] });
    expect(await flush()).toMatchObject([
      { status: 'failed', detail: expect.stringMatching(/PATCH.* 400: .*'value'/) },
    ]);
    server.calls();
    server.intercept((request, response, next) =>
      request.method === 'PATCH' ? response.sendStatus(204) : next(),
    );
    await control.retryProvisioning();
    await control.updateUser('ada', { roles: ['Crew'] });
    expect(await results()).toEqual(['create done', 'update done']);
    const path = 'members[ value eq "u1" ]';
    expect(server.received.flatMap(({ body }) => body?.Operations ?? [])).toEqual([
      { op: 'add', path },
      { op: 'add', path },
      { op: 'remove', path },
    ]);
  });

  test('are looked up by name after a 409', async () => {
    const { control, server, results } = await scimMock({ groups: true });
    server.groups.set('x', { id: 'x', displayName: 'Crew' });
    server.intercept((request, response, next) =>
      request.query.count ? response.json({ totalResults: 0 }) : next(),
    );
    await control.addUser(ADA);
    expect(await results()).toEqual(['create done']);
    expect(server.calls().slice(2)).toEqual([
      LIST,
      'POST /Groups',
      'GET /Groups?filter=displayName+eq+%22Crew%22&',
      'PATCH /Groups/x',
    ]);
  });

  test('are found on a later page, and lose a user of the config who was never synced', async () => {
    const { control, server, results } = await scimMock({ groups: true });
    server.users.set('x', { id: 'x', userName: 'old.hand' });
    for (let index = 0; index < 100; index += 1)
      server.groups.set(`o${index}`, { id: `o${index}`, displayName: `Other ${index}` });
    server.groups.set('crew', { id: 'crew', displayName: 'Crew', members: [{ value: 'x' }] });
    await control.updateApp('Roster', { roles: ['Crew', 'Pilots'] });
    await control.updateUser('old.hand', { roles: ['Pilots'] });
    expect(await results()).toEqual(['update done']);
    expect([server.groups.get('crew')!, server.groups.get('g1')!].map(members)).toEqual([[], ['x']]);
  });

  test('are not created twice by users who are sent together', async () => {
    const { control, server, results } = await scimMock({ groups: true });
    await control.updateUser('local.user', { roles: ['Pilots'] });
    await control.updateUser('mfa.user', { roles: ['Pilots'] });
    await control.updateApp('Roster', { roles: ['Crew', 'Pilots'] });
    expect(await results()).toEqual(['create done', 'create done']);
    expect(server.calls().filter((call) => call === 'POST /Groups')).toHaveLength(1);
  });
});

test('a sync refuses what it cannot do', async () => {
  const { control, fetch } = await scimMock();
  await expect(control.syncProvisioning({ app: 'Payroll' })).rejects.toThrow('has no "scim" settings');
  await expect(control.syncProvisioning({ user: 'nobody' })).rejects.toMatchObject({
    reason: 'unknown-user',
  });
  await expect(control.flushProvisioning({ tenant: 'none' })).rejects.toMatchObject({
    reason: 'unknown-tenant',
  });
  expect((await fetch('/_mock/provisioning/sync', { method: 'POST', body: '{"users":1}' })).status).toBe(400);
  expect(await control.syncProvisioning({ tenant: 'spoke' })).toEqual({ tasks: [] });
});
