import { expect, test } from 'vitest';
import { testMock } from '../testing/test-mock.ts';

test('a reset does not free an id for another user', async () => {
  const { control } = testMock();
  const { id } = await control.addUser({ username: 'first' });
  await control.reset();
  expect((await control.addUser({ username: 'second' })).id).toBe(id + 1);
  await expect(control.addUser({ id, username: 'third' })).rejects.toMatchObject({
    reason: 'id-used-before',
  });
  expect((await control.addUser({ id, username: 'first' })).id).toBe(id);
});
