import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { newState, readState } from './saved-state.ts';
import { createSiteMock } from './site-mock.ts';

const ROOT = 'https://site.example/demo/';

function memoryStore() {
  const store = {
    record: newState(),
    isFull: false,
    load: async () => readState(structuredClone(store.record)),
    async save(state) {
      if (store.isFull) throw new Error('The disk is full.');
      store.record = structuredClone(state);
    },
    discard: async () => void (store.record = newState()),
  };
  return store;
}

beforeAll(() => void vi.stubGlobal('navigator', { userAgent: 'Test' }));
afterAll(() => vi.unstubAllGlobals());

/** As a script of the site sends it. */
const call = (path: string, body?: object) =>
  new Request(ROOT + path, { referrer: '', ...(body && { method: 'POST', body: JSON.stringify(body) }) });

test('a session is saved before it is answered, so the next worker knows it', async () => {
  const store = memoryStore();
  await createSiteMock(ROOT, store).answer(call('_mock/sessions', { user: 'local.user' }));
  expect((await createSiteMock(ROOT, store).answer(call('idp/hub/portal'))).status).toBe(200);
});

describe('SCIM calls that end after their request was answered', () => {
  async function withHeldServer() {
    const store = memoryStore();
    const mock = createSiteMock(ROOT, store);
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const spy = vi.spyOn(globalThis, 'fetch').mockImplementation(async () => {
      await held;
      return Response.json({ detail: 'Not today' }, { status: 500 });
    });
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => [spy, warn].forEach((each) => each.mockRestore()));
    const scim = { url: 'https://app.test/scim' };
    await mock.answer(
      call('_mock/apps', { name: 'Mine', roles: ['Support'], quicklink: { url: '/' }, scim }),
    );
    await mock.answer(call('_mock/users', { username: 'one.user', roles: ['Support'] }));
    async function savedTasks() {
      release();
      await mock.settled();
      const answer = await createSiteMock(ROOT, store).answer(call('_mock/provisioning/tasks'));
      return (await answer.json()).tasks.map(({ app, status }) => `${app} ${status}`);
    }
    return { mock, savedTasks, warn };
  }

  test('are waited for and saved, and a failure is logged', async () => {
    const { savedTasks, warn } = await withHeldServer();
    expect(await savedTasks()).toEqual(['Helpdesk done', 'Mine failed']);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('answered 500: Not today'));
  });

  test('do not bring back a state that was discarded', async () => {
    const { mock, savedTasks } = await withHeldServer();
    await mock.discardState();
    expect(await savedTasks()).toEqual([]);
  });
});

test('a change that could not be saved is refused and forgotten', async () => {
  const store = memoryStore();
  const mock = createSiteMock(ROOT, store);
  store.isFull = true;
  await expect(mock.answer(call('_mock/clock', { advance_seconds: 60 }))).rejects.toThrow('disk is full');
  store.isFull = false;
  expect(await (await mock.answer(call('_mock/clock'))).json()).toMatchObject({ offset_seconds: 0 });
});

test.each([
  [`${ROOT}idp/hub/login`, true],
  [`${ROOT}idp/nobody/`, true],
  [`${ROOT}profile`, false],
  ['https://site.example/idp/hub/login', false],
  ['https://other.example/demo/idp/hub/login', false],
])('%s is the mock’s: %s', (url, owned) => {
  expect(createSiteMock(ROOT, memoryStore()).owns(new URL(url))).toBe(owned);
});

test.each([
  ['text', 'is damaged'],
  [null, 'is damaged'],
  [{ ...newState(), sandboxes: new Map() }, 'has no default sandbox'],
  [{ ...newState(), keys: new Map([['hub', { kid: 'half a key' }]]) }, 'keys.hub'],
  [{ version: 2 }, 'newer Launchpath'],
])('a record that cannot be read is refused: %#', (record, message) => {
  expect(() => readState(record)).toThrow(message);
});
