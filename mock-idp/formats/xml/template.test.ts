import { expect, test } from 'vitest';
import { parseXml } from './parse.ts';
import { attributes, xml } from './template.ts';

test('a value comes back unchanged from text and from an attribute', () => {
  const value = `</a><b c="d" e='f'>&amp; ]]> \t\r\n\u0085\u2028\u2029 é😀`;
  const root = parseXml(xml`<a v="${value}">${value}</a>`.markup);
  expect([root.textContent, root.getAttribute('v')]).toEqual([value, value]);
});

test('line breaks that a parser would rewrite become character references', () => {
  expect(xml`${'\r\u0085\u2028\u2029'}`.markup).toBe('&#xD;&#x85;&#x2028;&#x2029;');
});

test('a character that XML cannot hold becomes the replacement character', () => {
  expect(xml`${'a\0\x1b\ud800\uffffb'}`.markup).toBe('a\ufffd\ufffd\ufffd\ufffdb');
});

test('fragments and lists nest, and absent values and indentation leave nothing', () => {
  const built = xml`
    <a b="${0}"
      c="2"${attributes({ d: '<', e: undefined })}>
      ${[xml`<i/>`, '<']}
      ${undefined}${false}
    </a>`;
  expect(built.markup).toBe('<a b="0" c="2" d="&lt;"><i/>&lt;</a>');
});
