import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Webhook } from '../../config/webhook-schema.ts';
import { replaceWorld } from '../../core/directory/replace-world.ts';
import { viewOf } from '../../core/directory/tenant-view.ts';
import { buildWorld } from '../../core/directory/world.ts';
import { recordEvent } from '../../core/events/event-log.ts';
import { SANDBOX_HEADER } from '../../core/sandbox/sandbox-names.ts';
import { demoConfig, HUB, testMock } from '../../testing/test-mock.ts';
import { NOW } from '../login/testing/login-api.ts';
import { MAX_QUEUED } from './subscriber.ts';

const SECRET = 'collector-secret';
const numbers = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, n) => `${first + n}`);

afterEach(() => vi.useRealTimers());

/** A real receiver on loopback. `answer` may keep a response open. */
async function setUp(
  webhooks: (Partial<Webhook> & { query?: string })[] = [{}],
  answer: (response: ServerResponse, count: number) => unknown = (response) => response.end(),
) {
  const calls: { path?: string; headers: IncomingHttpHeaders; body: string }[] = [];
  const server = createServer(async (request, response) => {
    calls.push({ path: request.url, headers: request.headers, body: await text(request) });
    answer(response, calls.length);
    server.emit('call');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/events`;
  const work: Promise<void>[] = [];
  const headers = { Authorization: `Bearer ${SECRET}` };
  const mock = testMock(
    ({ tenants }) => {
      tenants.hub!.webhooks = webhooks.map(({ query = '', ...each }) => ({
        url: url + query,
        format: 'json-array',
        headers,
        ...each,
      }));
    },
    { fetch: (request) => fetch(request), waitUntil: (promise) => work.push(promise), now: () => NOW },
  );
  const stop = () => server.close().closeAllConnections();
  onTestFinished(() => {
    mock.runtime.closing.close();
    stop();
  });
  let recorded = 0;
  return {
    mock,
    calls,
    stop,
    /** Records events whose notes count up, and has a request hand them over. */
    async record(count: number) {
      const sandbox = mock.runtime.sandboxes.get('default')!;
      const view = viewOf({ sandbox, party: 'mock', now: NOW }, mock.runtime.world.tenants.get('hub')!);
      for (let n = 0; n < count; n++) recordEvent(view, { type: 'signedIn', notes: `${++recorded}` });
      await mock.fetch('/_mock/health');
    },
    nextCall: () => once(server, 'call'),
    settled: () => Promise.all(work),
    flush: () => mock.control.flushProvisioning(),
    batches: () => calls.map(({ body }) => JSON.parse(body).map(({ notes }) => notes)),
  };
}

const fakeTimers = () => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });

describe('a batch', () => {
  it('is posted in each format, with the headers', async () => {
    const { mock, calls, flush } = await setUp([{}, { format: 'ndjson' }]);
    const browser = mock.browser();
    await browser.open(`${HUB}/login`);
    await browser.signIn('local.user');
    await mock.control.updateUser('local.user', { password: 'another-password' });
    await flush();
    const ofType = (type: string) => calls.find(({ headers }) => headers['content-type'] === type)!;
    const items = JSON.parse(ofType('application/json').body);
    expect(items).toMatchObject([
      { event_type_id: 5, user_id: 101, user_name: 'Local User', app_name: null, actor_system: '' },
      { event_type_id: 11, event_timestamp: '2030-01-07 05:54:21 UTC', create: { _id: items[1].uuid } },
    ]);
    expect(items[0].uuid).not.toBe(items[1].uuid);
    expect(ofType('application/x-ndjson').body).toBe(
      items.map((event) => `${JSON.stringify({ event })}\n`).join(''),
    );
    expect(calls.map(({ headers }) => headers.authorization)).toEqual([
      `Bearer ${SECRET}`,
      `Bearer ${SECRET}`,
    ]);
    expect(JSON.stringify(calls)).not.toContain('another-password');
  });

  it('goes at 10 events, and the rest after 10 seconds', async () => {
    const { record, settled, batches } = await setUp();
    fakeTimers();
    await record(9);
    await settled();
    expect(batches()).toEqual([]);
    await record(13);
    await settled();
    vi.advanceTimersByTime(9999);
    await settled();
    expect(batches()).toEqual([numbers(1, 10), numbers(11, 20)]);
    vi.advanceTimersByTime(1);
    await settled();
    expect(batches().at(-1)).toEqual(['21', '22']);
  });

  it("has neither another tenant's events, nor those of the sandbox that its own was copied from", async () => {
    const { mock, record, flush, batches } = await setUp();
    await record(1);
    await mock.control.updateUser('new.user', { title: 'Chief' }, { tenant: 'spoke' });
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: '{"copy_of":"default"}',
    };
    const { id } = await (await mock.fetch('/_mock/sandboxes', init)).json();
    const headers = { ...init.headers, [SANDBOX_HEADER]: id };
    const flushed = await mock.fetch('/_mock/provisioning/flush', { ...init, headers, body: '{}' });
    expect([flushed.status, batches()]).toEqual([200, []]);
    await flush();
    expect(batches()).toEqual([['1']]);
  });

  it('carries the events of SCIM calls, though no request follows them', async () => {
    const { mock, calls, nextCall, record } = await setUp();
    await record(8);
    const call = nextCall();
    await mock.control.updateUser('local.user', { roles: ['Staff', 'Support'] });
    await call;
    expect(JSON.parse(calls[0]!.body).slice(8)).toMatchObject([{ event_type_id: 4 }, { event_type_id: 51 }]);
  });
});

describe('a receiver that is slow', () => {
  it('holds up no request, and gets the newest events when too many have waited', async () => {
    const held: ServerResponse[] = [];
    const { mock, record, nextCall, batches } = await setUp([{ query: '?key=query-key' }], (response) =>
      held.push(response),
    );
    await Promise.all([nextCall(), record(10)]);
    await record(MAX_QUEUED + 5);
    await record(5);
    expect(mock.logged).toEqual([expect.stringContaining('/events", so the oldest are dropped')]);
    await Promise.all([nextCall(), held[0]!.end()]);
    expect(batches()).toEqual([numbers(1, 10), numbers(21, 30)]);
  });

  it('is waited for by a flush, and gets one batch at a time', async () => {
    const held: ServerResponse[] = [];
    const { record, nextCall, flush, batches } = await setUp([{}], (response) => held.push(response));
    await Promise.all([nextCall(), record(12)]);
    const onFlushed = vi.fn();
    const flushed = flush().then(onFlushed);
    await Promise.all([nextCall(), held[0]!.end()]);
    expect(onFlushed).not.toHaveBeenCalled();
    held[1]!.end();
    await flushed;
    expect(batches()).toEqual([numbers(1, 10), ['11', '12']]);
  });

  it('loses the batch after 10 seconds', async () => {
    const { mock, record, nextCall, settled } = await setUp([{}], () => undefined);
    fakeTimers();
    await Promise.all([nextCall(), record(10)]);
    vi.advanceTimersByTime(10_000);
    await settled();
    expect(mock.logged).toEqual([expect.stringMatching(/lost 10 events.*no whole answer within 10 seconds/)]);
  });
});

describe('a receiver that fails', () => {
  it('is quoted in the log and the trace, without the secret', async () => {
    const { mock, record, flush } = await setUp([{}], (response) =>
      response.writeHead(401, { 'content-type': 'application/json' }).end(`{"error":"Unknown ${SECRET}"}`),
    );
    await record(1);
    await flush();
    expect(mock.logged).toEqual([expect.stringMatching(/Acme lost 1 event\..*answered 401.*Unknown \*{8}/)]);
    const trace = await (await mock.fetch('/_mock/trace')).text();
    expect(JSON.parse(trace)).toMatchObject([{ status: 401, method: 'POST' }]);
    expect(trace).toContain('Webhook: 1 event');
    expect(trace).not.toContain(SECRET);
  });

  it.each<[string, (response: ServerResponse) => unknown]>([
    ['answered 401', (response) => response.writeHead(401).end('Unknown query-key-1')],
    ['is not followed', (response) => response.writeHead(307, { location: response.req.url }).end()],
    ['could not reach', (response) => response.destroy()],
  ])("keeps its URL's query out of the trace, and out of the log line %j", async (words, answer) => {
    const query = `?key=query-key-1&sig=${'query-key-2'.repeat(50)}`;
    const { mock, record, flush, calls } = await setUp([{ query }], answer);
    await record(1);
    await flush();
    expect(calls[0]!.path).toBe(`/events${query}`);
    expect(mock.logged).toEqual([expect.stringContaining(words)]);
    expect(mock.logged[0]).toContain('/events?********');
    expect(JSON.stringify([mock.logged, await mock.control.trace()])).not.toContain('query-key');
  });

  it('cannot redirect the batch', async () => {
    const { mock, record, flush, calls } = await setUp([{}], (response) =>
      response.writeHead(307, { location: '/elsewhere' }).end(),
    );
    await record(1);
    await flush();
    expect(calls.map(({ path }) => path)).toEqual(['/events']);
    expect(mock.logged).toEqual([expect.stringContaining('is not followed')]);
  });

  it('is left alone until the timer or a flush', async () => {
    const { mock, record, settled, flush, stop } = await setUp();
    stop();
    fakeTimers();
    await record(45);
    await settled();
    expect(mock.logged).toEqual([expect.stringMatching(/lost 10 events.*could not reach/)]);
    vi.advanceTimersByTime(10_000);
    await settled();
    expect(mock.logged).toHaveLength(2);
    await flush();
    expect(mock.runtime.sandboxes.get('default')!.trace.steps.map(({ status }) => status)).toEqual([
      0, 0, 0, 0, 0,
    ]);
  });
});

describe('events that wait', () => {
  it('do not keep the process alive', async () => {
    const { record } = await setUp();
    const spy = vi.spyOn(globalThis, 'setTimeout');
    onTestFinished(() => spy.mockRestore());
    await record(1);
    const timer = spy.mock.results[spy.mock.calls.findIndex(([, delay]) => delay === 10_000)]!.value;
    expect(timer.hasRef()).toBe(false);
  });

  it.each(['reset', 'close'])('leave no timer after a %s', async (end) => {
    const { mock, record, flush, calls } = await setUp();
    fakeTimers();
    await record(1);
    expect(vi.getTimerCount()).toBe(1);
    if (end === 'reset') await mock.control.reset();
    else mock.runtime.closing.close();
    expect(vi.getTimerCount()).toBe(0);
    await flush();
    expect(calls).toEqual([]);
  });

  it('are dropped when the webhook leaves the config', async () => {
    const { mock, record, settled, calls } = await setUp();
    fakeTimers();
    await record(1);
    replaceWorld(mock.runtime, buildWorld(demoConfig()));
    vi.advanceTimersByTime(10_000);
    await settled();
    expect([calls, vi.getTimerCount()]).toEqual([[], 0]);
  });
});
