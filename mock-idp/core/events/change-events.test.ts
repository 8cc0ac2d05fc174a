import { describe, expect, it } from 'vitest';
import { demoConfig, testMock } from '../../testing/test-mock.ts';
import { directory } from '../directory/directory.ts';
import { replaceWorld } from '../directory/replace-world.ts';
import { replaceRoleNames } from '../directory/role-holders.ts';
import { viewOf } from '../directory/tenant-view.ts';
import { buildWorld } from '../directory/world.ts';
import { listEvents, MAX_EVENTS, recordEvent } from './event-log.ts';
import { takeOutbox } from './outbox.ts';
import type { Config, User } from '../../config/schema.ts';

const SCIM = {
  url: 'https://app.test/scim',
  username: 'username',
  headers: {},
  groups: false,
  group_patch: 'value',
  on_delete: 'delete',
  on_suspend: 'suspend',
} as const;

const unfollowed = ({ tenants }: Config) => tenants.hub!.apps.forEach((app) => delete app.scim);

function setUp() {
  const { runtime } = testMock(unfollowed);
  const allowance = { sandboxes: runtime.sandboxes, reserved: 0, held: [] };
  const sandbox = runtime.sandboxes.get('default')!;
  const view = viewOf(
    { sandbox, party: 'mock', now: Date.now(), allowance },
    runtime.world.tenants.get('hub')!,
  );
  const user = { ...directory.users.list(view)[0]!, roles: [], mfa_devices: [] };
  directory.users.save(view, user);
  const known = listEvents(view).length;
  return {
    runtime,
    view,
    user,
    app: directory.apps.list(view)[0]!,
    events: () => listEvents(view).slice(known),
  };
}

describe('a change to the directory', () => {
  it.each<[Partial<User>[], string[]]>([
    [[{ title: 'Chief' }], ['userUpdated']],
    [
      [{ status: 'suspended', title: 'Chief' }, {}],
      ['userSuspended', 'userReactivated'],
    ],
    [
      [{ status: 'locked' }, {}],
      ['userLocked', 'userUnlocked'],
    ],
    [[{ status: 'password_expired' }], ['userUpdated']],
    [[{ password: 'another-password' }], ['passwordChanged']],
    [
      [{ mfa_devices: [{ id: 1, type: 'OneLogin SMS' }] }, {}],
      ['factorAdded', 'factorRemoved'],
    ],
    [[{}], []],
  ])('%j yields %j', (changes, types) => {
    const { view, user, events } = setUp();
    for (const change of changes) directory.users.save(view, { ...user, ...change });
    expect(events().map(({ type }) => type)).toEqual(types);
  });

  it('yields an event for each role that is given or taken', () => {
    const { view, user, app, events } = setUp();
    const [one, two] = [901, 902].map((id) => directory.roles.save(view, { id, name: `Role ${id}` }));
    directory.users.save(view, { ...user, roles: [one!.name, two!.name] });
    directory.users.save(view, { ...user, roles: [two!.name] });
    directory.apps.save(view, { ...app, roles: [...app.roles, one!.name] });
    directory.apps.save(view, app);
    expect(events().slice(2)).toMatchObject([
      { type: 'roleAssigned', role: one, user: { id: user.id } },
      { type: 'roleAssigned', role: two },
      { type: 'roleRemoved', role: one },
      { type: 'appAddedToRole', role: one, app: { id: app.id } },
      { type: 'appRemovedFromRole', role: one },
    ]);
  });

  it('reaches the outbox once and without credentials, while an app has scim', () => {
    const { view, user, app } = setUp();
    expect(takeOutbox(view)).toEqual([]);
    directory.apps.save(view, { ...app, id: 9001, scim: SCIM });
    directory.roles.save(view, { id: 901, name: 'One' });
    directory.roles.save(view, { id: 901, name: 'Two' });
    directory.users.save(view, { ...user, roles: ['Two', 'Other'] });
    directory.users.save(view, { ...user, password: 'another-password' });
    directory.users.remove(view, user.id);
    directory.roles.remove(view, 901);
    directory.apps.save(view, { ...app, name: 'Renamed' });
    directory.apps.remove(view, 9001);
    directory.roles.save(view, { id: 902, name: 'Unseen' });
    const entries = takeOutbox(view);
    expect(entries.map(({ event, change }) => `${change?.kind} ${event?.type}`)).toEqual([
      'app appCreated',
      'role roleCreated',
      'role roleUpdated',
      'user roleAssigned',
      'user passwordChanged',
      'user userDeleted',
      'role roleDeleted',
      'app appUpdated',
      'app appDeleted',
    ]);
    expect(JSON.stringify([entries, listEvents(view)])).not.toContain('another-password');
  });
});

it('a role that is renamed yields one event, though every holder reaches the outbox', () => {
  const { view, user, app, events } = setUp();
  directory.roles.save(view, { id: 901, name: 'Old' });
  directory.users.save(view, { ...user, roles: ['Staff', 'Old'], admin_of: ['Old'] });
  directory.apps.save(view, { ...app, id: 9001, roles: ['Old'], scim: SCIM });
  takeOutbox(view);
  directory.roles.save(view, { id: 901, name: 'New' });
  replaceRoleNames(view, (name) => (name === 'Old' ? 'New' : name));
  expect(events().slice(4)).toMatchObject([{ type: 'roleUpdated', role: { id: 901, name: 'New' } }]);
  expect(takeOutbox(view).map(({ change }) => change?.kind)).toEqual(['role', 'user', 'app']);
});

describe('the log', () => {
  it('keeps the newest events in a few rows, none of which counts against the lasting records', () => {
    const { view } = setUp();
    const { bytes, tables } = view.sandbox;
    recordEvent(view, { type: 'signedIn' });
    const [lasting, first] = [bytes.lasting, listEvents(view).length];
    for (let count = 0; count < 2 * MAX_EVENTS; count++) recordEvent(view, { type: 'signedIn' });
    const ids = listEvents(view).map(({ id }) => id);
    expect(ids).toEqual(Array.from({ length: MAX_EVENTS }, (_, index) => first + MAX_EVENTS + index + 1));
    expect(bytes.lasting).toBe(lasting);
    expect(tables.get('idp/hub event-pages')!.size).toBeLessThan(110);
  });

  it('cuts a long text, and keeps a line break', () => {
    const { view, events } = setUp();
    recordEvent(view, { type: 'signInFailed', user: { name: 'x'.repeat(2_000_000) }, notes: 'a\nb' });
    expect(events()).toMatchObject([{ user: { name: `${'x'.repeat(499)}…` }, notes: 'a\nb' }]);
  });

  it('is left as it was by a reload that changes one user and takes the ids of others', () => {
    const { runtime, view } = setUp();
    directory.users.save(view, { ...directory.users.list(view)[1]!, title: 'Chief' });
    const before = listEvents(view);
    const config = demoConfig(({ tenants }) => {
      tenants.hub!.users[0]!.title = 'Edited';
      Object.assign(tenants.hub!.users[1]!, { username: 'other', email: 'other@app.test' });
    });
    replaceWorld(runtime, buildWorld(config));
    expect(listEvents(view)).toEqual(before);
  });
});
