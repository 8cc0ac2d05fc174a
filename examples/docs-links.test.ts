// The manual's relative links lead to files and headings that exist, in a checkout and in the installed package.
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pages, read, ROOT } from './manual-pages.ts';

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

const linksOf = (prose: string) => [...prose.matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map(([, link]) => link);

function brokenLinks(prose: string, page: URL) {
  return linksOf(prose).filter((link) => {
    const target = new URL(link, page);
    return !existsSync(target) || (target.hash !== '' && !anchorsOf(target).includes(target.hash));
  });
}

/** npm packs the first three whatever `files` says. */
const packed = ['README.md', 'LICENSE', 'package.json', ...JSON.parse(read('package.json')).files].map(
  (entry) => new URL(entry.replace(/\/$/, ''), ROOT).pathname,
);

function unpackedLinks(prose: string, page: URL) {
  return linksOf(prose).filter((link) => {
    const { pathname } = new URL(link, page);
    return !packed.some((entry) => pathname === entry || pathname.startsWith(`${entry}/`));
  });
}

test('a link to a missing file or heading is found', () => {
  const prose =
    '[a](../guides/faults.md#the-catalogue) [b](gone.md) [c](#gone) [d](https://acme.example/) [e](#protocol-words)';
  expect(brokenLinks(prose, new URL('docs/reference/glossary.md', ROOT))).toEqual(['gone.md', '#gone']);
});

test('a link to a file that the package lacks is found', () => {
  const prose = '[a](docs/guides/faults.md#the-catalogue) [b](LICENSE) [c](examples/ci/e2e.yml)';
  expect(unpackedLinks(prose, new URL('README.md', ROOT))).toEqual(['examples/ci/e2e.yml']);
});

test('the README links to every page', () => {
  expect(['README.md', ...linksOf(read('README.md'))]).toEqual(expect.arrayContaining(pages));
});

test.each(pages)('the links of %s work, in the installed package too', (page) => {
  const url = new URL(page, ROOT);
  expect(brokenLinks(proseOf(url), url)).toEqual([]);
  expect(unpackedLinks(proseOf(url), url)).toEqual([]);
});

test('the files that the architecture page names exist', () => {
  const named = proseOf(new URL('docs/internals/architecture.md', ROOT)).match(
    /(?<=`)[\w./-]+\/[\w.-]+\.\w+(?=`)/g,
  )!;
  const exists = (file) => ['', 'mock-idp/'].some((folder) => existsSync(new URL(folder + file, ROOT)));
  expect(named.filter((file) => !exists(file))).toEqual([]);
});
