import { expect, test } from 'vitest';
import { readTrace } from './read-trace.ts';

const traceOf = (epoch: string, ids: number[]) => ({
  epoch,
  tenants: [],
  steps: ids.map((id) => ({ id, epoch })),
});

async function read(held, known) {
  const asked = [];
  const get = async (path: string) => {
    asked.push(path);
    const index = { epoch: held.epoch, ids: held.steps.map(({ id }) => id) };
    const after = held.steps.filter(({ id }) => id > Number(path.split('=')[1]));
    return { status: 'ok', value: { '/trace/index': index, '/tenants': [] }[path] ?? after };
  };
  return { ...(await readTrace(get, known)), asked };
}

test('gives the same trace, and reads no steps, when nothing changed', async () => {
  const known = traceOf('a', [1, 2]);
  const { value, asked } = await read(traceOf('a', [1, 2]), known);
  expect(value).toBe(known);
  expect(asked).toEqual(['/trace/index']);
});

test('reads only from the first step that it lacks', async () => {
  expect((await read(traceOf('a', [1, 3, 7]), traceOf('a', [1, 3]))).asked).toEqual([
    '/trace/index',
    '/trace?after=6',
  ]);
});

test.each([
  ['a slow step that is recorded late', traceOf('a', [1, 2, 3])],
  ['the oldest step falling out', traceOf('a', [3, 4])],
  ['a cleared trace', traceOf('a', [])],
  ['a restart that reuses the ids', traceOf('b', [1, 3])],
])('follows %s', async (_, held) => {
  expect((await read(held, traceOf('a', [1, 3]))).value).toEqual(held);
});
