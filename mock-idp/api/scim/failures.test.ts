import { afterEach, describe, expect, test, vi } from 'vitest';
import { createControl } from '../../control/client.ts';
import { CALL_TIMEOUT_MS } from '../../core/http/guarded-call.ts';
import { startServer } from '../../hosts/node/server.ts';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { MAX_AT_ONCE, MAX_TIMEOUTS } from './scheduler.ts';
import { MAX_QUEUED } from './tasks.ts';
import { ADA, FIND_ADA, scimMock } from './testing/scim-mock.ts';
import { type Intercept, scimServer, TOKEN } from './testing/scim-server.ts';

afterEach(() => void vi.useRealTimers());

/** Holds the calls that fit until `release`. `arrived(n)` resolves once n are held. */
function hold(server: Awaited<ReturnType<typeof scimServer>>, fits: (url: string) => boolean = () => true) {
  const held: (() => void)[] = [];
  let notify = () => {};
  server.intercept((request, _response, next) => (fits(request.url) ? (held.push(next), notify()) : next()));
  return {
    arrived: (count = 1) =>
      new Promise<void>((resolve) => (notify = () => void (held.length >= count && resolve()))()),
    release() {
      server.intercept();
      for (const next of held) next();
    },
  };
}

const onPut =
  (answer: Intercept): Intercept =>
  (request, response, next) =>
    request.method === 'PUT' ? answer(request, response, next) : next();

describe('a wrong server', () => {
  const HUGE = Buffer.alloc(6 * 1024 * 1024, ' ');

  test.each<[string, Intercept, string | RegExp]>([
    [
      'a SCIM error',
      (_, response) => response.status(400).json({ detail: 'No seats\nleft' }),
      'answered 400: No seats left',
    ],
    [
      'a plain error',
      (_, response) => response.status(503).send('x'.repeat(5000)),
      /answered 503: x{1000}…$/,
    ],
    ['a page', (_, response) => response.send('<h1>Sign in</h1>'), /answered 200, but .*<h1>Sign in/],
    [
      'a redirect',
      (_, response) => response.redirect(307, '/scim/elsewhere'),
      'a redirect to "/scim/elsewhere", which is not followed',
    ],
    ['a huge answer', (_, response) => response.send(HUGE), 'over the limit of 5 MB'],
    ['a cut connection', (request) => request.socket.destroy(), 'could not reach'],
    [
      'half an answer',
      (request, response) => response.write('{', () => request.socket.destroy()),
      'broke off',
    ],
  ])('fails a GET and a PUT with %s, and neither is repeated', async (_name, answer, words) => {
    const { control, server, flush, withAda } = await scimMock();
    await withAda();
    server.intercept(answer);
    await control.updateUser('ada', { lastname: 'Byron' });
    await control.addUser({ username: 'bob', roles: ['Crew'] });
    const failed = { status: 'failed', detail: expect.stringMatching(words) };
    expect(await flush()).toMatchObject([failed, failed]);
    expect(server.calls()).toHaveLength(2);
  });

  test.each([
    [{ Resources: [{ id: 'x', userName: 'someone.else' }] }, 'none has the userName "ada"'],
    [{ Resources: [{ id: '..', userName: 'ada' }] }, 'not with a list of users that have ids'],
    [{ ok: true }, 'not with a list of users'],
    [{ totalResults: 0 }, 'POST /Users answered 200, but not with a user that has an id'],
  ])('that always answers %j fails the task', async (answer, words) => {
    const { control, server, flush } = await scimMock();
    server.intercept((_, response) => response.json(answer));
    await control.addUser(ADA);
    expect(await flush()).toMatchObject([{ status: 'failed', detail: expect.stringContaining(words) }]);
  });

  test('that is dead fails the task, the event and the log', async () => {
    const { control, server, flush, events, logged } = await scimMock();
    server.close();
    await control.addUser(ADA);
    expect(await flush()).toMatchObject([
      { status: 'failed', detail: expect.stringContaining('ECONNREFUSED') },
    ]);
    expect(events()).toEqual([
      { id: 64, error: expect.stringMatching(/^User failed creating in app\. .*ECONNREFUSED/) },
    ]);
    expect(logged).toEqual([expect.stringContaining('failed creating ada in Roster')]);
  });

  test('at a wrong URL does not pass for one that has no such user', async () => {
    const { control, server, results } = await scimMock();
    await control.updateApp('Roster', { scim: { url: server.url.replace('/scim', '/typo') } });
    await control.deleteUser('old.hand');
    expect(await results()).toEqual(['delete failed']);
  });

  test('that repeats the secrets has them masked everywhere', async () => {
    const key = 'k"ey/77+secret';
    const { control, server, flush, logged, events } = await scimMock({ headers: { 'X-Key': key } });
    server.intercept(({ headers }, response) =>
      response.status(401).json({ detail: `Unknown ${TOKEN}, ${headers['x-key']}`, headers }),
    );
    await control.addUser(ADA);
    const [tasks, trace] = [await flush(), await control.trace()];
    expect(tasks[0]!.detail).toMatch(/401: Unknown \*{8}, \*{8}$/);
    expect(trace).toMatchObject([
      {
        channel: 'back',
        parties: { from: { key: 'idp/hub' }, to: { name: 'Roster', role: 'app' } },
        route: { label: 'SCIM: find user' },
        response: { parameters: { detail: 'Unknown ********, ********' } },
      },
    ]);
    expect(JSON.stringify([tasks, trace, logged, events()])).not.toMatch(/scim-token|77\+secret/);
  });
});

describe('a 429', () => {
  test.each([
    ['0', 2, 3, 'updated'],
    [new Date(0).toUTCString(), 2, 3, 'updated'],
    ['0', 9, 4, '429 to all 4 tries: Slow down'],
    ['3600', 9, 1, 'over the limit of 10 seconds: Slow down'],
  ])('with Retry-After %s, %i times, is tried %i times', async (retryAfter, times, tries, words) => {
    const { control, server, flush, withAda } = await scimMock();
    await withAda();
    server.intercept(
      onPut((_, response, next) =>
        times-- > 0
          ? response.status(429).set('retry-after', retryAfter).json({ detail: 'Slow down' })
          : next(),
      ),
    );
    await control.updateUser('ada', { lastname: 'Byron' });
    expect((await flush())[0]!.detail).toContain(words);
    expect(server.calls().filter((call) => call.startsWith('PUT'))).toHaveLength(tries);
  });

  test('is waited out for as long as the server asks, or for a second', async () => {
    const { control, runtime, server, results } = await scimMock();
    const wait = vi.spyOn(runtime.closing, 'wait').mockResolvedValue();
    const answers = [{ 'retry-after': '7' }, {}];
    server.intercept((_, response, next) =>
      answers.length > 0 ? response.set(answers.shift()).sendStatus(429) : next(),
    );
    await control.addUser(ADA);
    expect([await results(), wait.mock.calls]).toEqual([['create done'], [[7000], [1000]]]);
  });
});

describe('a retry', () => {
  const refuse: Intercept = (_, response) => response.sendStatus(500);

  test('sends the user as they are now', async () => {
    const { control, server, flush, results, withAda } = await scimMock();
    await withAda();
    server.intercept(refuse);
    await control.updateUser('ada', { status: 'suspended', lastname: 'Stale' });
    const { id } = (await flush())[0]!;
    server.intercept();
    await control.updateUser('ada', { status: 'active', lastname: 'Fresh' });
    await control.retryProvisioning({ id });
    expect(await results()).toEqual(['update done', 'reactivate done']);
    expect(server.users.get('u1')).toMatchObject({ active: true, name: { familyName: 'Fresh' } });
    await expect(control.retryProvisioning({ id })).rejects.toMatchObject({ reason: 'task-not-failed' });
    await expect(control.retryProvisioning({ id: 99 })).rejects.toMatchObject({ reason: 'unknown-task' });
  });

  test('does not bring back a user who was deleted since', async () => {
    const { control, server, results, events } = await scimMock();
    server.intercept(refuse);
    await control.addUser(ADA);
    for (const change of [{ title: 'Countess' }, { status: 'suspended' }, { status: 'active' }] as const)
      await control.updateUser('ada', change);
    await control.deleteUser('ada');
    await results();
    expect(events().map(({ id }) => id)).toEqual([64, 65, 61, 62, 63]);
    server.intercept();
    await control.retryProvisioning();
    expect([await results(), server.users.size]).toEqual([Array(5).fill('delete done'), 0]);
  });

  test('creates an account and a group that the app has lost', async () => {
    const { control, server, results, withAda } = await scimMock({ groups: true });
    await withAda();
    server.users.clear();
    server.groups.clear();
    await control.updateUser('ada', { lastname: 'Byron' });
    expect(await results()).toEqual(['update failed']);
    await control.retryProvisioning();
    expect(await results()).toEqual(['update done']);
    expect([...server.groups.values()]).toMatchObject([{ members: [{ value: 'u3' }] }]);
  });
});

describe('a slow server', () => {
  test("holds up neither a sign-in nor another user, but does hold up the same user's next task", async () => {
    const { control, server, results } = await scimMock();
    const calls = hold(server, (url) => url.includes('ada'));
    await control.addUser(ADA);
    await control.deleteUser('ada');
    await control.addUser({ username: 'bob', roles: ['Crew'] });
    await control.token('local.user');
    await expect
      .poll(async () => (await control.provisioningTasks()).tasks.map(({ status }) => status))
      .toEqual(['queued', 'queued', 'done']);
    calls.release();
    expect(await results()).toEqual(['create done', 'delete done', 'create done']);
  });

  test('times out, and after several time-outs the rest of its queue fails at once', async () => {
    const { control, server, flush } = await scimMock();
    const calls = hold(server);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    for (let index = 0; index < 20; index += 1)
      await control.addUser({ username: `u${index}`, roles: ['Crew'] });
    for (let round = 1; round <= 3; round += 1) {
      await calls.arrived(Math.min(round * MAX_AT_ONCE, MAX_TIMEOUTS + 1));
      await vi.advanceTimersByTimeAsync(CALL_TIMEOUT_MS);
    }
    const tasks = await flush();
    expect(tasks.filter(({ status }) => status === 'failed')).toHaveLength(20);
    expect(tasks[0]!.detail).toContain('no whole answer within 10 seconds');
    expect(tasks[19]!.detail).toContain('8 tasks in a row unanswered');
  });

  test('fills the queue, and what finds no room is a failed task', async () => {
    const { control, runtime, server } = await scimMock();
    hold(server);
    for (let index = 0; index < 96; index += 1) await control.addUser({ username: `u${index}` });
    await control.updateApp('Roster', { roles: [] });
    const users = (await control.users()).length;
    for (let count = users - 1; count <= MAX_QUEUED; count += users) await control.syncProvisioning();
    const { tasks } = await control.provisioningTasks();
    expect(tasks.filter(({ status }) => status === 'queued')).toHaveLength(MAX_QUEUED);
    expect(tasks.at(-1)).toMatchObject({
      status: 'failed',
      detail: expect.stringContaining('queue is full'),
    });
    runtime.closing.close();
  });

  test('is cut off when the mock closes', async () => {
    const server = await scimServer();
    const apps = [{ name: 'Roster', oidc: { client_id: 'w' }, scim: { url: server.url } }];
    const mock = await startServer({ port: 0, state: TEST_STATE, config: { tenants: { acme: { apps } } } });
    const cutOff = new Promise((resolve) =>
      server.intercept((_, response) => (response.on('close', resolve), mock.close())),
    );
    await createControl(mock)
      .addUser({ username: 'ada' })
      .catch(() => undefined);
    await cutOff;
    expect(server.calls()).toEqual([FIND_ADA]);
  });
});

test('a user who is too large to queue is a failed task', async () => {
  const { control, flush } = await scimMock();
  await control.addUser({ ...ADA, lastname: 'x'.repeat(700_000) });
  expect(await flush()).toMatchObject([
    { status: 'failed', detail: expect.stringContaining('over the limit') },
  ]);
});

describe('a task in progress', () => {
  async function inProgress() {
    const mock = await scimMock();
    const work: Promise<void>[] = [];
    mock.runtime.waitUntil = (promise) => void work.push(promise);
    const calls = hold(mock.server);
    const sandbox = await mock.control.createSandbox();
    await sandbox.addUser(ADA);
    await calls.arrived();
    const finish = async () => (calls.release(), await Promise.all(work), mock.server.calls());
    return { ...mock, sandbox, finish };
  }

  test.each(['reset', 'dispose'] as const)('stops at a %s', async (call) => {
    const { sandbox, finish } = await inProgress();
    await sandbox[call]();
    expect(await finish()).toEqual([FIND_ADA]);
  });

  test('fails if its app goes', async () => {
    const { sandbox, finish } = await inProgress();
    await sandbox.deleteApp('Roster');
    expect(await finish()).toEqual([FIND_ADA]);
    expect((await sandbox.flushProvisioning()).tasks[0]!.detail).toContain('The app was removed');
  });

  test('is not sent again by a copy of its sandbox', async () => {
    const { control, sandbox, finish } = await inProgress();
    const copy = await control.createSandbox({ copy_of: sandbox.sandbox });
    expect(await copy.flushProvisioning()).toEqual({ tasks: [] });
    expect(await finish()).toEqual([FIND_ADA, 'POST /Users']);
  });

  test('runs again from saved state, and makes no second account', async () => {
    const { runtime, sandbox, server, finish } = await inProgress();
    const saved = structuredClone(runtime.sandboxes.get(sandbox.sandbox)!);
    await finish();
    runtime.sandboxes.set(saved.id, saved);
    expect((await sandbox.flushProvisioning()).tasks).toMatchObject([{ status: 'done' }]);
    expect([server.calls(), server.users.size]).toEqual([[FIND_ADA, 'PUT /Users/u1?'], 1]);
  });
});
