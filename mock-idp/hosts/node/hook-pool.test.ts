import { expect, test } from 'vitest';
import { createHookPool } from './hook-pool.ts';

const job = (body, timeoutMs = 20_000) => ({
  source: `exports.handler = async (context) => { ${body} }`,
  context: {},
  env: {},
  modules: {},
  timeoutMs,
});

/** One call of a built-in, which QuickJS cannot interrupt. */
const STUCK = 'console.log("before"); [].includes.call({ length: 2 ** 50 }, 1)';

test('a stuck hook is terminated with its log, and the next in line gets a new thread', async () => {
  const run = createHookPool(1);
  expect(await Promise.all([run(job(STUCK, 300)), run(job('return 1')), run(job('return 2'))])).toMatchObject(
    [
      { ok: false, reason: expect.stringContaining('timed out'), logs: [{ text: 'before' }] },
      { ok: true, value: 1 },
      { ok: true, value: 2 },
    ],
  );
});

test('a stuck hook does not hold up another', async () => {
  const run = createHookPool();
  const runs = [run(job(STUCK, 3000)), run(job('return 1'))];
  expect(await Promise.race(runs)).toMatchObject({ value: 1 });
  await Promise.all(runs);
});

test('a job that the engine cannot take is an outcome, and costs no place in the pool', async () => {
  const run = createHookPool(1);
  for (const context of [() => 1, 1n])
    expect(await run({ ...job(''), context })).toMatchObject({ reason: expect.stringContaining('engine') });
  expect(await run(job('return 1'))).toMatchObject({ value: 1 });
});
