import { expect, test } from 'vitest';
import { Refusal } from '../refusal.ts';
import { text } from './elements.ts';
import { parseXml } from './parse.ts';

const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);

test('reads a declaration, comments, CDATA and references', () => {
  const source = `<?xml version="1.0"?>\n<!-- <b> & --><a xml:lang='en' c=">">x<!---->y<![CDATA[<&]]>&#65;&#x42;</a >\n`;
  expect(text(parseXml(source))).toBe('xy<&AB');
});

test('keeps the line breaks that only XML 1.1 rewrites', () => {
  expect(parseXml('<a>\u0085\u2028\r\n</a>').textContent).toBe('\u0085\u2028\n');
});

test.each(['<!DOCTYPE a><a/>', '<!doctype a [<!ENTITY e "x">]><a>&e;</a>', '<a><!DOCTYPE a></a>'])(
  'refuses the DOCTYPE in %s',
  (source) => expect(() => parseXml(source)).toThrow('has a DOCTYPE'),
);

test('takes 100 levels and refuses more', () => {
  expect(parseXml(nested(100)).localName).toBe('a');
  expect(() => parseXml(nested(101))).toThrow('nested too deeply');
  expect(() => parseXml(nested(100_000))).toThrow('nested too deeply');
});

test.each([
  '',
  'text',
  '<a>',
  '<a></b></a>',
  '<a><b></a></b>',
  '<a/></a>',
  '<a/><a/>',
  'x<a/>',
  '<a/>x',
  '<a b=c/>',
  '<a b="1" b="2"/>',
  '<a b="<"/>',
  '<a>&</a>',
  '<a>&nbsp;</a>',
  '<a>&#0;</a>',
  '<a>&#x110000;</a>',
  '<a>\0</a>',
  '<a><!-- </a>',
  '<p:a/>',
  '<a p:b="1"/>',
  '<1/>',
])('refuses the malformed %j', (source) => {
  expect(() => parseXml(source)).toThrow(Refusal);
  expect(() => parseXml(source)).toThrow('malformed');
});

test.each([
  ['<b/>', 19_999],
  ['<!---->', 1000],
])('takes %s %i times inside the root, and no more', (node, limit) => {
  expect(parseXml(`<a>${node.repeat(limit)}</a>`).childNodes).toHaveLength(limit);
  expect(() => parseXml(`<a>${node.repeat(limit + 1)}</a>`)).toThrow('too large');
});
