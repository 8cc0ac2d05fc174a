// A code block that is introduced by the name of a file under examples/ holds that file, whole.
import { expect, test } from 'vitest';
import { pages, read } from './manual-pages.ts';

/** Each fenced block, with the last example file that the paragraph before it names, if that ends in a colon. */
function blocksOf(page: string) {
  return [...page.matchAll(/((?:^(?!```).+\n)*)\n*^```(\w*)\n([^]*?)^```$/gm)].map(
    ([, lead, language, code]) => {
      const named = lead.endsWith(':\n') ? lead.match(/\bexamples\/[\w./-]+\.\w+/g) : null;
      return { file: named?.at(-1), language, code };
    },
  );
}

const recipes = pages.flatMap((page) =>
  blocksOf(read(page)).flatMap(({ file, code }) => (file ? [{ page, file, code }] : [])),
);

test('a block belongs to the file that introduces it, and to no other', () => {
  const page =
    'See [a](../examples/x/a.ts):\n\n```ts\none\n```\n\nAlso `examples/x/b.ts`.\n\n```sh\ntwo\n```\n';
  expect(blocksOf(page)).toEqual([
    { file: 'examples/x/a.ts', language: 'ts', code: 'one\n' },
    { file: undefined, language: 'sh', code: 'two\n' },
  ]);
});

test.each(recipes)('the block in $page equals $file', ({ file, code }) => {
  expect(code).toBe(read(file));
});
