import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { viewOf } from '../../core/directory/tenant-view.ts';
import { MAX_EVENTS, recordEvent } from '../../core/events/event-log.ts';
import { EVENT_TYPES } from '../../core/events/event.ts';
import { HUB, testMock } from '../../testing/test-mock.ts';
import { credentials, NOW } from '../login/testing/login-api.ts';
import { apiCaller, apiClient } from '../testing/api-client.ts';

const at = (seconds: number) => new Date(NOW + seconds * 1000).toISOString();
const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, n) => first + n);
const idsOf = ({ body }) => body.data.map(({ id }) => id);

async function setUp(edit?: Parameters<typeof testMock>[0]) {
  const mock = testMock(edit, { now: () => NOW });
  const api = await apiClient(mock);
  const sandbox = mock.runtime.sandboxes.get('default')!;
  const view = viewOf({ sandbox, party: 'mock', now: NOW }, mock.runtime.world.tenants.get('hub')!);
  return {
    mock,
    api,
    list: (query = '') => api.get(`/api/1/events?${query}`),
    follow: (link: string) => api.get(link.slice(HUB.length)),
    record: (count: number) => range(1, count).forEach(() => recordEvent(view, { type: 'signedIn' })),
  };
}

/** Four events, a minute apart: a change, a failure by the API, a session, and a second change. */
async function withHistory() {
  const world = await setUp();
  const { mock, api } = world;
  await mock.control.updateUser('local.user', { title: 'Chief' });
  mock.advanceClock(60);
  await api.post('/api/1/login/auth', credentials('mfa.user', { password: 'wrong' }));
  mock.advanceClock(60);
  await mock.fetch('/_mock/sessions', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ user: 'local.user' }),
  });
  mock.advanceClock(60);
  await mock.control.updateUser('mfa.user', { roles: ['Staff'] });
  return world;
}

describe('the list of events', () => {
  it("has OneLogin's envelope and fields", async () => {
    const { list } = await withHistory();
    const { status, pagination, data } = (await list()).body;
    expect(status).toEqual({ error: false, code: 200, type: 'success', message: 'Success' });
    expect(Object.values(pagination)).toEqual([null, null, null, null]);
    expect(data).toMatchObject([
      {
        id: 1,
        created_at: at(0),
        account_id: 100001,
        event_type_id: 14,
        notes: 'Changed: title.',
        ipaddr: null,
      },
      { event_type_id: 123, client_id: 'api-client', notes: 'That is not the password of mfa.user.' },
      { event_type_id: 5, user_id: 101, actor_user_id: 101, user_name: 'Local User', ipaddr: '192.0.2.1' },
      { event_type_id: 148, role_id: 2, role_name: 'Finance', actor_user_id: null, app_name: null },
    ]);
  });

  it.each([
    ['event_type_id=5', [3]],
    ['event_type_id=5,14', [1, 3]],
    ['user_id=102', [2, 4]],
    ['user_id=102&event_type_id=148', [4]],
    ['id=2', [2]],
    ['client_id=api-client', [2]],
    [`created_at=${at(60)}`, [2]],
    [`since=${at(60)}&until=${at(120)}`, [2, 3]],
    ['directory_id=1', []],
    ['resolution=1', []],
    ['since=&user_id=&client_id=&after_cursor=', [1, 2, 3, 4]],
    ['sort=+id&limit=2', [1, 2]],
    ['sort=-created_at', [4, 3, 2, 1]],
  ])('with %s gives %j', async (query, ids) => {
    expect(idsOf(await (await withHistory()).list(query))).toEqual(ids);
  });

  it('shows only the fields that are asked for', async () => {
    const { body } = await (await withHistory()).list('id=3&fields=event_type_id');
    expect(body.data).toEqual([{ id: 3, event_type_id: 5 }]);
  });

  it.each([
    ['type=5', 'Invalid filter(s) for Event: type'],
    ['page=2', 'Invalid filter(s) for Event: page'],
    ['user_id=me', 'user_id must be an integer'],
    ['since=yesterday', 'since must be an ISO 8601 timestamp'],
    ['limit=0', 'limit must be a positive integer'],
    ['sort=user_id', 'sort must be id or created_at'],
    ['fields=colour', 'Invalid display field(s) for Event: colour'],
    ['after_cursor=nonsense', 'Invalid cursor'],
    [`after_cursor=${btoa('page=2')}`, 'Invalid cursor'],
  ])('refuses %s', async (query, message) => {
    expect(await (await setUp()).list(query)).toMatchObject({ status: 400, body: { status: { message } } });
  });

  it.each([
    ['Read Users', 200],
    ['Authentication Only', 401],
  ] as const)('answers the scope %s with %i', async (scope, status) => {
    const { api, list, record } = await setUp(
      ({ tenants }) => (tenants.hub!.api_credentials[0]!.scope = scope),
    );
    record(1);
    expect([(await list()).status, (await api.get('/api/1/events/1')).status]).toEqual([status, status]);
  });
});

describe('paging', () => {
  it('goes both ways, with at most 50 events to a page', async () => {
    const { list, follow, record } = await setUp();
    record(120);
    const first = await list('limit=1000');
    const second = await follow(first.body.pagination.next_link);
    const third = await list(`after_cursor=${second.body.pagination.after_cursor}`);
    expect([first, second, third].map(idsOf)).toEqual([range(1, 50), range(51, 100), range(101, 120)]);
    expect(third.body.pagination.next_link).toBeNull();
    const back = await follow(third.body.pagination.previous_link);
    expect(back.body).toEqual(second.body);
    expect((await follow(back.body.pagination.previous_link)).body).toEqual(first.body);
  });

  it('goes back to a short first page without repeating an event', async () => {
    const { list, follow, record } = await setUp();
    record(6);
    const second = await follow((await list('limit=3&sort=-id')).body.pagination.next_link);
    record(1);
    const first = await follow(second.body.pagination.previous_link);
    const newer = await follow(first.body.pagination.previous_link);
    expect([newer, first, second].map(idsOf)).toEqual([[7], [6, 5, 4], [3, 2, 1]]);
  });

  it.each([
    ['id', 20, range(51, 100)],
    ['id', 70, range(71, 120)],
    ['-id', 20, range(MAX_EVENTS - 99, MAX_EVENTS - 50).reverse()],
  ])('by %s keeps its place while %i events arrive and as many are dropped', async (sort, count, ids) => {
    const { list, follow, record } = await setUp();
    record(MAX_EVENTS);
    const { next_link } = (await list(`sort=${sort}`)).body.pagination;
    record(count);
    expect(idsOf(await follow(next_link))).toEqual(ids);
  });

  it('keeps the filters in the cursor', async () => {
    const { list, mock } = await withHistory();
    const { after_cursor } = (await list('user_id=101&limit=1')).body.pagination;
    expect(idsOf(await list(`after_cursor=${after_cursor}`))).toEqual([3]);
    expect(mock.notes().filter(({ kind }) => kind === 'warning')).toEqual([]);
  });
});

it('gives one event by its id, in its own sandbox and tenant only', async () => {
  const { api, mock } = await withHistory();
  await mock.control.updateUser('new.user', { title: 'Chief' }, { tenant: 'spoke' });
  expect((await api.get('/api/1/events/3')).body.data).toMatchObject([{ id: 3, event_type_id: 5 }]);
  expect((await api.get('/api/1/events/5')).status).toBe(404);
  expect((await apiCaller(mock).get('/api/1/events/3')).status).toBe(400);
  await mock.control.reset();
  expect((await (await apiClient(mock)).get('/api/1/events/3')).status).toBe(404);
});

it('lists the types without a token, as the manual does', async () => {
  const { data } = (await apiCaller(testMock()).get('/api/1/events/types')).body;
  expect(data).toContainEqual({
    id: 5,
    name: 'USER_LOGGED_INTO_ONELOGIN',
    description: '%user% logged into OneLogin',
  });
  expect(data.map(({ id }) => id)).toEqual(Object.values(EVENT_TYPES));
  const page = readFileSync(new URL('../../../docs/reference/events.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| (\d+) +\| `(\w+)`/gm)].map(([, id, name]) => `${id} ${name}`);
  expect(rows).toEqual(data.map(({ id, name }) => `${id} ${name}`));
});
