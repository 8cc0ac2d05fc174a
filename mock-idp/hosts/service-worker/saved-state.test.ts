import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readState } from './saved-state.ts';
import { createSiteMock } from './site-mock.ts';

const ROOT = 'https://site.example/demo/';

/** What the first release stored, with a key made for this sample. JSON has no maps or infinity, so both are tagged. */
const released = () =>
  JSON.parse(readFileSync(new URL('samples/state-1.json', import.meta.url), 'utf8'), (_, value) =>
    value === '$infinity' ? Infinity : value?.$map ? new Map(value.$map) : value,
  );

test('state 1 opens with every row, step, key and cookie, and its size is counted', () => {
  const [stored, state] = [released(), readState(released())];
  expect([state.keys, state.cookies]).toEqual([stored.keys, stored.cookies]);
  expect([...state.sandboxes.keys()]).toEqual([...stored.sandboxes.keys()]);
  const { tables, trace, ...rest } = stored.sandboxes.get('default');
  const opened = state.sandboxes.get('default');
  expect(opened).toMatchObject({ ...rest, trace: { steps: trace.steps, count: trace.count } });
  for (const [name, rows] of tables)
    expect(Object.fromEntries(opened.tables.get(name))).toMatchObject(Object.fromEntries(rows));
  expect(Math.min(opened.bytes.lasting, opened.bytes.expiring)).toBeGreaterThan(0);
  expect(readState(structuredClone(state))).toEqual(state);
});

test('the user who was added and signed in under state 1 is still signed in, and can be provisioned', async () => {
  const state = readState(released());
  vi.stubGlobal('navigator', { userAgent: 'Test' });
  vi.setSystemTime(state.sandboxes.get('default').usedAt);
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
  const mock = createSiteMock(ROOT, { load: async () => state, save: async () => undefined });
  const portal = await mock.answer(new Request(`${ROOT}idp/hub/portal`, { referrer: '' }));
  expect([portal.status, await portal.text()]).toEqual([200, expect.stringContaining('added.user')]);

  const body = JSON.stringify({ roles: ['Support'] });
  await mock.answer(new Request(`${ROOT}_mock/users/added.user`, { method: 'PATCH', body, referrer: '' }));
  await mock.settled();
  const helpdesk = await mock.answer(new Request(`${ROOT}sp/helpdesk/`, { referrer: '' }));
  expect(await helpdesk.text()).toContain('added.user');
});

test('what a table has forgotten is still known after a load', () => {
  const state = readState(released());
  state.sandboxes.get('default').forgotten = new Map([['idp/hub revocations', 7]]);
  const { forgotten } = readState(structuredClone(state)).sandboxes.get('default');
  expect(forgotten.get('idp/hub revocations')).toBe(7);
});
