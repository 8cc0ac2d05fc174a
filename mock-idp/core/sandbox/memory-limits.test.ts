import { expect, test } from 'vitest';
import { HUB, testMock } from '../../testing/test-mock.ts';
import { makeRoom, MAX_PASSING_BYTES } from './make-room.ts';
import { weighRow } from './rows.ts';
import { createSandbox } from './sandbox.ts';
import { defineTable } from './table.ts';
import { recordStep } from './trace.ts';

const [flooded, other] = [defineTable('flooded', 600), defineTable('other', 600)];
const viewIn = (id: string) => ({ sandbox: createSandbox(id), party: 'mock', now: 0 });
const form = (fields) => ({ method: 'POST', body: new URLSearchParams(fields) });

test.each([
  [`${HUB}/oidc/2/auth`, 'state'],
  [`${HUB}/oidc/2/auth`, 'nonce'],
  [`${HUB}/trust/saml2/http-post/sso/1004`, 'RelayState'],
  [`${HUB}/login`, 'username'],
  ['/sp/intranet/signin-wsfed', 'wctx'],
])('%s refuses a long %s by its name, in the form and in the query', async (url, name) => {
  const { fetch } = testMock();
  const textOf = async (...request) => (await fetch(...request)).text();
  const refusal = `The parameter ${name} is over the limit of 16384 characters`;
  expect(await textOf(url, form({ [name]: 'x'.repeat(16_385) }))).toContain(refusal);
  expect(await textOf(`${url}?${name}=${'x'.repeat(16_385)}`, form({}))).toContain(refusal);
  expect(await textOf(url, form({ [name]: 'x'.repeat(16_384) }))).not.toContain(refusal);
});

test('a row that is too large is refused, with its largest field named', () => {
  const view = viewIn('a');
  expect(() => flooded.put(view, 'key', { request: { issuer: 'x'.repeat(600_000) } })).toThrow(
    'The issuer is too large to keep: the limit of a record is 1 MB',
  );
  expect(() => flooded.put(view, 'x'.repeat(600_000), true)).toThrow('The id is too large');
  expect(flooded.size(view)).toBe(0);
});

test('a flood costs its own table in its own sandbox, which says how far it has forgotten', () => {
  const [loud, quiet] = [viewIn('loud'), viewIn('quiet')];
  const sandboxes = new Map([loud, quiet].map(({ sandbox }) => [sandbox.id, sandbox]));
  flooded.put(quiet, 'kept', 1);
  other.put(loud, 'kept', 1);
  for (let now = 0; now < 200; now += 1) {
    flooded.put({ ...loud, now }, `row ${now}`, { text: 'x'.repeat(400_000) });
    makeRoom(sandboxes, now);
  }
  expect(loud.sandbox.bytes.expiring).toBeLessThanOrEqual(MAX_PASSING_BYTES);
  expect([flooded.get(quiet, 'kept'), other.get(loud, 'kept')]).toEqual([1, 1]);
  expect([flooded.forgottenUpTo(quiet), other.forgottenUpTo(loud)]).toEqual([-Infinity, -Infinity]);
  const copy = { ...loud, sandbox: structuredClone(loud.sandbox) };
  expect(flooded.forgottenUpTo(copy)).toBe(199 - flooded.size(loud));
});

test("a step's notes count towards the trace's size", () => {
  const { trace } = createSandbox('a');
  const notes = () => [{ kind: 'hook', logs: ['x'.repeat(900_000)] }];
  for (let id = 0; id < 6; id += 1) recordStep(trace, { id, url: '', received: '', notes: notes() });
  expect(trace.steps).toHaveLength(4);
});

test('the count of bytes follows rows that are changed in place, replaced and removed', async () => {
  const mock = testMock();
  const sandbox = mock.runtime.sandboxes.get('default');
  const expectTrueCount = () => {
    const rows = [...sandbox.tables.values()].flatMap((table) => [...table]);
    const total = rows.reduce((sum, [key, { value }]) => sum + weighRow(key, value), 0);
    expect(sandbox.bytes.lasting + sandbox.bytes.expiring).toBe(total);
  };
  const browser = mock.browser();
  await browser.open(`${HUB}/start/1004`);
  await browser.submit({ username: 'x'.repeat(16_000) });
  expect(sandbox.bytes.expiring).toBeGreaterThan(32_000);
  expectTrueCount();
  await browser.open(`${HUB}/start/1004`);
  await browser.signIn('local.user');
  await browser.open(`${HUB}/logout`);
  expectTrueCount();
});

test('users are refused when there is no room, none is lost, and a neighbour can still add one', async () => {
  const { control } = testMock();
  const user = (name, title = 'x'.repeat(900_000)) => ({ username: name, email: `${name}@a.test`, title });
  async function fill(sandbox) {
    const before = (await sandbox.users()).length;
    for (let added = 0; added < 100; added += 1) {
      const refusal = await sandbox.addUser(user(`u${added}`)).then(() => undefined, String);
      if (!refusal) continue;
      expect(await sandbox.users()).toHaveLength(before + added);
      return refusal;
    }
  }
  const [first, second, third] = await Promise.all([1, 2, 3].map(() => control.createSandbox()));
  expect(await fill(first)).toContain('limit of 40 MB for one sandbox');
  expect(await fill(second)).toContain('limit of 48 MB for all sandboxes');
  expect(await third.addUser(user('small', 'Chief'))).toMatchObject({ title: 'Chief' });
  await first.dispose();
  expect(await second.addUser(user('large'))).toMatchObject({ username: 'large' });
});
