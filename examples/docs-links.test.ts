// The manual's relative links lead to files and headings that exist.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const ROOT = new URL('../', import.meta.url);
const pages = readdirSync(new URL('docs', ROOT))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const proseOf = (url: URL) => readFileSync(url, 'utf8').replace(/^ *```[^]*?^ *```$/gm, '');

/** As GitHub makes them. */
function anchorsOf(url: URL) {
  return [...proseOf(url).matchAll(/^#+ (.+)$/gm)].map(
    ([, heading]) =>
      `#${heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-')}`,
  );
}

function brokenLinks(prose: string, page: URL) {
  return [...prose.matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)]
    .map(([, link]) => link)
    .filter((link) => {
      const target = new URL(link, page);
      return !existsSync(target) || (target.hash !== '' && !anchorsOf(target).includes(target.hash));
    });
}

test('a link to a missing file or heading is found', () => {
  const prose =
    '[a](portal.md#copy-srcauth) [b](gone.md) [c](#gone) [d](https://acme.example/) [e](#folders)';
  expect(brokenLinks(prose, new URL('docs/architecture.md', ROOT))).toEqual(['gone.md', '#gone']);
});

test.each(['README.md', ...pages])('the links of %s work', (page) => {
  const url = new URL(page, ROOT);
  expect(brokenLinks(proseOf(url), url)).toEqual([]);
});

test('the files that the architecture page names exist', () => {
  const named = proseOf(new URL('docs/architecture.md', ROOT)).match(/(?<=`)[\w./-]+\/[\w.-]+\.\w+(?=`)/g)!;
  const exists = (file) => ['', 'mock-idp/'].some((folder) => existsSync(new URL(folder + file, ROOT)));
  expect(named.filter((file) => !exists(file))).toEqual([]);
});
