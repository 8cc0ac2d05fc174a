import { expect, test } from 'vitest';
import { ExclusiveCanonicalization } from 'xml-crypto';
import { canonicalForm } from './canonical.ts';
import { parseXml } from './parse.ts';
import { xml } from './template.ts';

test.each([
  [
    'a prefix that only a value uses',
    xml`<a xmlns:xs="urn:xs" xmlns:i="urn:i"><b i:type="xs:string"/><b i:type="xs:string"/></a>`,
  ],
  [
    'attributes in several namespaces',
    xml`<a xmlns:z="urn:1" xmlns:y="urn:2" y:a="" z:b="" b="" ab="" a="" B=""/>`,
  ],
  [
    'a prefix that is declared again',
    xml`<p:a xmlns:p="urn:1"><p:b xmlns:p="urn:1"/><p:c xmlns:p="urn:2"><p:d/></p:c><p:e/></p:a>`,
  ],
  ['a default namespace', xml`<a xmlns="urn:1"><b xmlns=""/><p:c xmlns:p="urn:2"><d/></p:c></a>`],
  ['a comment', xml`<a>b<!-- <c> -->d</a>`],
])('agrees with xml-crypto on %s', (_, element) => {
  expect(canonicalForm(element)).toBe(new ExclusiveCanonicalization().process(parseXml(element.markup), {}));
});
