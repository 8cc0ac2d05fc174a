import { expect, test } from 'vitest';
import { defineDenyList } from './revocations.ts';
import { createSandbox } from './sandbox.ts';
import { MAX_ROWS } from './table.ts';

test.each([-1e9, 0, 1e9])('a full list knows whom it may have forgotten, with the clock at %d', (now) => {
  const list = defineDenyList('ended');
  const view = { sandbox: createSandbox('one'), party: 'idp/hub', now: 0 };
  const early = list.count(view);
  list.add(view, 'first', 1);
  list.add(view, 'first', 2);
  expect([list.get(view, 'first'), list.count(view), list.hasForgottenSince(view, early)]).toEqual([
    1,
    1,
    false,
  ]);

  for (let index = 0; index < MAX_ROWS * 1.1; index++) list.add({ ...view, now }, `id ${index}`, 1);
  expect([list.get(view, 'first'), list.hasForgottenSince(view, early)]).toEqual([undefined, true]);
  expect(list.hasForgottenSince(view, list.count(view) - 100)).toBe(false);
});
