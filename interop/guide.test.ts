// The guide shows each app's files whole, as the tests run them.
import { expect, test } from 'vitest';
import { filesIn, read } from '../examples/manual-pages.ts';

const guide = read('docs/guides/real-apps.md');
const shown = [...guide.matchAll(/`(interop\/[\w./-]+)`:\n\n```\w*\n([^]*?)^```$/gm)];

test.each(shown.map(([, file, code]) => ({ file, code })))(
  'the guide shows $file whole',
  ({ file, code }) => {
    expect(code).toBe(read(file));
  },
);

test('the guide shows every file of every app', () => {
  const files = filesIn('interop').filter((path) => /\/(app\.\w+|auth\.conf)$/.test(path));
  expect(shown.map(([, file]) => file).sort()).toEqual(files.sort());
});
