import { expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { createSandbox } from './sandbox.ts';
import { defineTable, MAX_ROWS } from './table.ts';

const table = defineTable<number>('test');

function mockWithClock() {
  let now = Date.now();
  const mock = testMock(undefined, { now: () => now });
  const scope = { sandbox: mock.runtime.sandboxes.get('default'), party: 'mock', now };
  const wait = (minutes: number) => void (now += minutes * 60_000);
  return { ...mock, scope, wait };
}

test('a sandbox goes after an hour without use, and the default one never', async () => {
  const { control, runtime, wait } = mockWithClock();
  const [used, abandoned] = [await control.createSandbox(), await control.createSandbox()];
  wait(59);
  await used.users();
  expect(runtime.sandboxes.size).toBe(3);
  wait(2);
  await used.users();
  expect([...runtime.sandboxes.keys()]).toEqual(['default', used.sandbox]);
  await expect(abandoned.users()).rejects.toThrow('abandoned');
});

test('expired rows go from a table that nobody writes to, from behind rows that last', async () => {
  const { control, scope, wait } = mockWithClock();
  for (const [key, seconds] of Object.entries({ ever: Infinity, long: 600, short: 60 }))
    table.put(scope, key, 1, seconds);
  wait(2);
  await control.tenants();
  expect([...scope.sandbox.tables.get('mock test').keys()]).toEqual(['ever', 'long']);
});

test("a sandbox's clock that is ahead for a while costs it no rows", async () => {
  const { control, scope, wait } = mockWithClock();
  table.put(scope, 'code', 1, 600);
  await control.advanceClock(3600);
  wait(2);
  await control.advanceClock(-3600);
  expect(table.get(scope, 'code')).toBe(1);
});

test('a full table forgets the expiring rows that were written longest ago', () => {
  const scope = { sandbox: createSandbox('a'), party: 'mock', now: 0 };
  table.put(scope, 'ever', 1);
  for (let row = 0; row < 2 * MAX_ROWS; row += 1) {
    table.put(scope, `row ${row}`, 1, 60);
    table.put(scope, 'renewed', 1, 60);
  }
  expect(table.size(scope)).toBeLessThan(MAX_ROWS * 1.05);
  const kept = ['ever', 'renewed', 'row 0', `row ${MAX_ROWS + 2}`].map((key) => table.get(scope, key));
  expect(kept).toEqual([1, 1, undefined, 1]);
});
