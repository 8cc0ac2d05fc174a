import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { warn } from './core/http/refusals.ts';
import { redirect } from './core/http/replies.ts';
import { withQuery } from './core/http/urls.ts';
import { html } from './core/pages/html.ts';
import { quote } from './formats/refusal.ts';
import { parseXml } from './formats/xml/parse.ts';
import { ILLEGAL_CHARACTER, xml } from './formats/xml/template.ts';

const SPECIAL = [...'<>&"\'\r\n\t\0\u001b\u0085\u009b\u2028#%+ ', '\ud800', '&amp;', ']]>', '</p>', '<!--'];
const text = fc.string({
  unit: fc.oneof(fc.constantFrom(...SPECIAL), fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
  minLength: 1,
});
const forAnyText = (check: (value: string) => void) =>
  fc.assert(fc.property(text, check), { seed: 1, numRuns: 300 });
const contentOf = (element) => [
  element.getAttribute('title'),
  element.textContent,
  element.attributes.length,
];

test('any text stays text in a page', () =>
  forAnyText((value) => {
    const parser = new DOMParser({ normalizeLineEndings: (source) => source });
    const page = parser.parseFromString(html`<p title="${value}">${value}</p>`.markup, 'text/html');
    // xmldom reads an attribute's white space by XML's rule, which browsers do not.
    expect(contentOf(page.documentElement)).toEqual([value.replace(/[\t\n]/g, ' '), value, 1]);
  }));

test('any text stays text in XML', () =>
  forAnyText((value) => {
    const legal = value.replace(ILLEGAL_CHARACTER, '\uFFFD');
    expect(contentOf(parseXml(xml`<p title="${value}">${value}</p>`.markup))).toEqual([legal, legal, 1]);
  }));

test('any text stays one parameter of a Location header', () =>
  forAnyText((value) => {
    const response = redirect(
      { step: {}, headers: [] },
      withQuery('http://localhost/', { RelayState: value }),
    );
    expect([...new URL(response.headers.get('location')).searchParams]).toEqual([
      ['RelayState', value.toWellFormed()],
    ]);
  }));

test('any URL makes a Location header of printable ASCII', () =>
  forAnyText((value) => {
    expect(redirect({ step: {}, headers: [] }, `/${value}`).headers.get('location')).toMatch(/^[!-~]+$/);
  }));

test('any text stays on one line of a message or a log', () =>
  forAnyText((value) => {
    const lines = [quote(value)];
    warn({ step: { notes: [] }, runtime: { log: (line) => lines.push(line) } }, value);
    expect(lines).toEqual(Array(2).fill(expect.not.stringMatching(/[\p{Cc}\u2028\u2029]/u)));
  }));
