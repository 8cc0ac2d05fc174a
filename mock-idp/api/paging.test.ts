import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testMock } from '../testing/test-mock.ts';
import { apiClient } from './testing/api-client.ts';

const ids = (items) => items.map(({ id }) => id);
const LASTNAMES = ['Ng', 'Müller', 'O~Hara?', 'a&b=c +>', '山田'];

/** The demo users, and `count` more who hold the role Staff, from id 500. */
async function setUp(count = 15) {
  const mock = testMock(({ tenants: { hub } }) => {
    for (let id = 500; id < 500 + count; id++)
      hub.users.push({
        ...hub.users[0],
        id,
        username: `crowd${id}`,
        samaccountname: undefined,
        email: `${id}@${id % 3 ? 'acme' : 'other'}.example`,
        lastname: LASTNAMES[id % LASTNAMES.length],
      });
  });
  return { mock, api: await apiClient(mock) };
}

const LISTS = {
  '1/users': ['email=*@acme.example', 'role_id=1', 'since=2024-01-01T00:00:00%2B01:00'],
  '2/users': [
    'email=*@acme.example',
    'email=5*',
    'user_ids=101,503,504,510',
    'app_id=1004',
    ...LASTNAMES.map((name) => `lastname=${encodeURIComponent(name)}`),
  ],
  '1/apps': ['name=*a*', 'visible=true'],
  '2/apps': ['name=*a*', 'auth_method=2'],
  '1/roles': ['name=*f*'],
  '2/roles': ['role_name=*f*', 'app_id=1008'],
  '2/roles/2/users': ['include_unassigned=true', 'name=acme'],
  '2/roles/2/apps': ['assigned=false', 'name=*a*'],
  '2/apps/1004/users': ['email=*@other.example'],
  '2/users/101/apps': ['ignore_visibility=true', 'name=*a*'],
};

const listCall = fc.constantFrom(...Object.entries(LISTS)).chain(([path, filters]) => {
  const field = path.endsWith('users') ? 'lastname' : 'name';
  return fc.record({
    path: fc.constant(`/api/${path}`),
    filters: fc.subarray(filters, { maxLength: Math.min(2, filters.length) }),
    sort: fc.constantFrom('', 'sort=-id', `sort=+${field}`, `sort=-${field},-id`),
    fields: fc.constantFrom('', `fields=${field}`),
    limit: fc.integer({ min: 1, max: 8 }),
  });
});

test('for any filter, sort and page size, the cursors alone give the unpaged answer, both ways', async () => {
  const { mock, api } = await setUp();
  const read = async (url: string) => {
    const { status, headers, body } = await api.get(url);
    expect(status).toBe(200);
    const cursor = (side: string) => {
      const [name, value] = body.pagination
        ? [`${side}_cursor`, body.pagination[`${side}_cursor`]]
        : ['cursor', headers.get(`${side}-cursor`)];
      return value && `${name}=${value}`;
    };
    return { items: body.data ?? body, before: cursor('before'), after: cursor('after') };
  };
  await fc.assert(
    fc.asyncProperty(listCall, async ({ path, filters, sort, fields, limit }) => {
      const url = `${path}?${[...filters, sort, fields].join('&')}`;
      const unpaged = await read(url);
      expect(unpaged.after).toBeNull();
      const pages = [await read(`${url}&limit=${limit}`)];
      while (pages.at(-1).after) pages.push(await read(`${path}?${pages.at(-1).after}`));
      expect(pages.flatMap(({ items }) => items)).toEqual(unpaged.items);
      expect(pages).toHaveLength(Math.max(1, Math.ceil(unpaged.items.length / limit)));
      if (pages.length > 1) expect(await read(`${path}?${pages.at(-1).before}`)).toEqual(pages.at(-2));
    }),
  );
  expect(mock.logged).toEqual([]);
});

test('a cursor is the padded standard base64 of a query', async () => {
  const { api } = await setUp();
  const { headers } = await api.get('/api/2/users?email=*@acme.example&limit=10');
  expect(headers.get('after-cursor')).toBe('bGltaXQ9MTAmcGFnZT0yJmVtYWlsPSolNDBhY21lLmV4YW1wbGU=');
});

test('filters may be sent again beside a cursor, and a changed one gets a warning', async () => {
  const { mock, api } = await setUp();
  const { headers } = await api.get('/api/2/users?email=*@other.example&limit=1');
  const next = `/api/2/users?cursor=${encodeURIComponent(headers.get('after-cursor'))}`;
  expect(ids((await api.get(`${next}&email=*@other.example`)).body)).toEqual([504]);
  expect(mock.logged).toEqual([]);
  expect(ids((await api.get(`${next}&email=*@acme.example`)).body)).toEqual([504]);
  expect(mock.logged).toEqual([expect.stringContaining("the cursor's value was used")]);
});

test.each(['limit=1', 'page=2'])(
  'a cursor with %s is refused for roles, and warned of elsewhere',
  async (extra) => {
    const { mock, api } = await setUp();
    const query = `cursor=${btoa('limit=1&page=2')}&${extra}`;
    expect(ids((await api.get(`/api/2/users?${query}`)).body)).toEqual([102]);
    expect(mock.logged).toEqual([expect.stringContaining('OneLogin refuses that for roles')]);
    for (const path of ['roles', 'roles/1/users', 'roles/1/apps']) {
      expect((await api.get(`/api/2/${path}?${query}`)).body).toMatchObject({ statusCode: 400 });
      expect((await api.get(`/api/2/${path}?cursor=&${extra}`)).status).toBe(200);
    }
  },
);

test.each([
  ['roles/1/users', 50],
  ['roles/1/users?limit=1000', 100],
  ['apps/1004/users', 50],
  ['apps/1004/users?limit=110', 110],
])('/api/2/%s gives a page of %i', async (path, size) => {
  const { api } = await setUp(120);
  expect((await api.get(`/api/2/${path}`)).body).toHaveLength(size);
});
