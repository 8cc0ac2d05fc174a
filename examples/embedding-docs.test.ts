import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const page = read('docs/embedding.md');
const blocks = [...page.matchAll(/\(\.\.\/(examples\/\S+)\):\n\n```\w+\n(.*?)```/gs)];

test('every code block of docs/embedding.md, but for commands, names its example', () => {
  expect(blocks).toHaveLength(page.match(/^```(?!sh)\w+/gm)!.length);
});

test.each(blocks.map(([, file, code]) => [file, code]))(
  'the block from %s equals that file',
  (file, code) => {
    expect(code).toBe(read(file));
  },
);
