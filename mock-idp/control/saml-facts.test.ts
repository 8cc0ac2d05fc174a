import { expect, test } from 'vitest';
import { SAMLP } from '../formats/saml/names.ts';
import { readSamlFacts } from './saml-facts.ts';

const STATUS = 'urn:oasis:names:tc:SAML:2.0:status';

const response = (outer: string) =>
  `<p:Response xmlns:p="${SAMLP}" InResponseTo='_1'><p:Status><p:StatusCode Value='${STATUS}:${outer}'>` +
  `<p:StatusCode Value='${STATUS}:NoPassive'/></p:StatusCode><p:StatusMessage>No</p:StatusMessage></p:Status></p:Response>`;

test('the error is the innermost status code', () => {
  expect(readSamlFacts(response('Responder'))).toEqual({
    root: 'Response',
    in_response_to: '_1',
    error: 'NoPassive',
    status_message: 'No',
  });
});

test('a successful status is no error, whatever it nests', () => {
  expect(readSamlFacts(response('Success'))).toMatchObject({ root: 'Response', error: undefined });
});

test('reads the subject as text, through references, comments and CDATA', () => {
  const xml = '<!-- <NameID>x</NameID> --><R><NameID>a&amp;b&#x41;&#66;<!---->c<![CDATA[<]]></NameID></R>';
  expect(readSamlFacts(xml)).toEqual({ root: 'R', subject: 'a&bABc<' });
});

test.each(['<R>', '<R>&#x110000;</R>', '<!DOCTYPE R><R/>'])('%s has no facts', (xml) => {
  expect(readSamlFacts(xml)).toBeUndefined();
});
