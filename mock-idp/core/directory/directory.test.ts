import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../config/parse.ts';
import { createSandbox } from '../sandbox/sandbox.ts';
import { directory } from './directory.ts';
import { viewOf } from './tenant-view.ts';
import { activityOf, CONFIG_TIME, recordActivity } from './user-activity.ts';
import { buildWorld } from './world.ts';

const NOW = Date.UTC(2030, 0, 1);
const KEYS = ['first', 'second'];
const tenant = {
  users: KEYS.map((username, index) => ({ id: index + 1, username, email: `${username}@acme.test` })),
  roles: KEYS.map((name, index) => ({ id: index + 1, name })),
  apps: KEYS.map((name, index) => ({
    id: index + 1,
    name,
    oidc: { client_id: name, redirect_uris: ['https://app.test/'] },
  })),
};

function views() {
  const { tenants } = buildWorld(parseConfig({ version: 1, tenants: { acme: tenant, globex: tenant } }));
  const inNewSandbox = (id: string) =>
    viewOf({ sandbox: createSandbox(id), now: NOW, party: 'mock' }, tenants.get('acme')!);
  const view = inNewSandbox('one');
  return { view, otherSandbox: inNewSandbox('two'), otherTenant: viewOf(view, tenants.get('globex')!) };
}

describe.each([
  ['users', (user, key) => ({ ...user, username: key, email: `${key}@acme.test` })],
  ['roles', (role, key) => ({ ...role, name: key })],
  ['apps', (app, key) => ({ ...app, oidc: { ...app.oidc, client_id: key } })],
])('%s', (kind, withKey) => {
  const entries = directory[kind];
  const ids = (view) => entries.list(view).map(({ id }) => id);
  const add = (view, key) =>
    entries.save(view, { ...withKey(entries.get(view, 2), key), id: entries.nextId(view) });
  const rename = (view, id, key) => entries.save(view, withKey(entries.get(view, id), key));

  test("the config's entries are found by id and by key", () => {
    const { view } = views();
    expect([ids(view), entries.find(view, 'second')?.id]).toEqual([[1, 2], 2]);
    expect([entries.get(view, 3), entries.find(view, 'third')]).toEqual([undefined, undefined]);
  });

  test("an added entry gets the next id, and is listed after the config's", () => {
    const { view } = views();
    const added = add(view, 'third');
    expect([ids(view), entries.get(view, 3), entries.find(view, 'third')]).toEqual([[1, 2, 3], added, added]);
  });

  test('a changed entry keeps its place, and is found by its latest key alone', () => {
    const { view } = views();
    rename(view, 1, 'interim');
    rename(view, 1, 'latest');
    expect(ids(view)).toEqual([1, 2]);
    expect(['first', 'interim', 'latest'].map((key) => entries.find(view, key)?.id)).toEqual([
      undefined,
      undefined,
      1,
    ]);
  });

  test('a removed entry is gone, whether it was configured or added, and its key is free', () => {
    const { view } = views();
    entries.remove(view, add(view, 'third').id);
    entries.remove(view, 1);
    expect([ids(view), entries.find(view, 'first'), entries.find(view, 'third')]).toEqual([
      [2],
      undefined,
      undefined,
    ]);
    const added = add(view, 'first');
    expect(entries.find(view, 'first')).toBe(added);
  });

  test('two entries can swap their keys', () => {
    const { view } = views();
    rename(view, 1, 'interim');
    rename(view, 2, 'first');
    rename(view, 1, 'second');
    expect(KEYS.map((key) => entries.find(view, key)?.id)).toEqual([2, 1]);
  });

  test('neither another sandbox nor another tenant sees the changes', () => {
    const { view, otherSandbox, otherTenant } = views();
    const before = structuredClone(entries.list(view));
    add(view, 'third');
    rename(view, 1, 'latest');
    entries.remove(view, 2);
    for (const other of [otherSandbox, otherTenant]) {
      expect(entries.list(other)).toEqual(before);
      expect(['first', 'latest', 'third'].map((key) => entries.find(other, key)?.id)).toEqual([
        1,
        undefined,
        undefined,
      ]);
    }
  });
});

test('a user is found by email too, whatever the case and the spaces around it', () => {
  expect(directory.users.find(views().view, ' Second@ACME.test ')?.id).toBe(2);
});

test("saving a user records the time, and removing the user forgets the user's activity", () => {
  const { view } = views();
  directory.users.save(view, directory.users.get(view, 1)!);
  expect(activityOf(view, 1)).toMatchObject({ createdAt: CONFIG_TIME, updatedAt: NOW });
  recordActivity(view, 1, { failedAttempts: 2 });
  directory.users.remove(view, 1);
  expect(activityOf(view, 1).failedAttempts).toBe(0);
});
