import { Refusal } from '../refusal.ts';
import { ILLEGAL_CHARACTER } from './template.ts';

const MAX_DEPTH = 100;
// These limits bound the time for which verifying a signature blocks the process. That time grows with the
// square of the number of comments.
const MAX_ELEMENTS = 20_000;
const MAX_COMMENTS = 1000;

const NAME = String.raw`[^\s<>/="'!?&]+`;
const ATTRIBUTE = String.raw`\s+${NAME}\s*=\s*(?:"[^"<]*"|'[^'<]*')`;
const TOKEN = [
  String.raw`(?<aside><!--[^]*?-->|<\?[^]*?\?>)`,
  String.raw`(?<cdata><!\[CDATA\[[^]*?\]\]>)`,
  String.raw`</(?<end>${NAME})\s*>`,
  String.raw`<(?<start>${NAME})(?:${ATTRIBUTE})*\s*(?<empty>/)?>`,
  '[^<]+',
].join('|');

/**
 * xmldom repairs stray end tags, bare ampersands and text around the root without a word, and two
 * parsers that repair differently read different documents. So the outline is checked first.
 */
export function checkWellFormed(source: string): void {
  checkCharacters(source);
  const open: string[] = [];
  let position = 0;
  const count = { roots: 0, elements: 0, comments: 0 };
  for (const { 0: token, groups = {} } of source.matchAll(new RegExp(TOKEN, 'gy'))) {
    position += token.length;
    if (groups.aside) checkCount(++count.comments, MAX_COMMENTS, 'comments and processing instructions');
    if (groups.aside) continue;
    if (groups.start) checkCount(++count.elements, MAX_ELEMENTS, 'elements');
    if (!groups.cdata) checkReferences(token);
    if (groups.start && open.length === 0) count.roots += 1;
    if (groups.start) enter(groups.start, open);
    if (groups.end || groups.empty) leave(groups.end ?? groups.start, open);
    else if (open.length === 0 && token.trim())
      throw malformed('xml-text-outside-root', `${excerpt(token)} is outside the root.`);
  }
  if (position < source.length) throw unreadable(source.slice(position));
  if (open.length > 0) throw malformed('xml-unclosed-element', `<${open.at(-1)}> is never closed.`);
  if (count.roots !== 1)
    throw malformed('xml-not-one-root', `It has ${count.roots} root elements, and must have one.`);
}

export function malformed(reason: string, cause: string): Refusal {
  return new Refusal({
    reason,
    title: 'The XML is malformed',
    cause,
    fix: 'Send one well-formed XML document in UTF-8, and check that it was encoded exactly once.',
  });
}

function checkCount(count: number, limit: number, things: string): void {
  if (count <= limit) return;
  throw new Refusal({
    reason: 'xml-too-large',
    status: 413,
    title: 'The XML is too large',
    cause: `It has more than ${limit} ${things}.`,
    fix: `Send a document with at most ${limit}.`,
  });
}

function enter(name: string, open: string[]): void {
  if (open.push(name) <= MAX_DEPTH) return;
  throw new Refusal({
    reason: 'xml-too-deep',
    title: 'The XML is nested too deeply',
    cause: `Its elements are nested more than ${MAX_DEPTH} deep.`,
    fix: `Send a document that is at most ${MAX_DEPTH} elements deep.`,
  });
}

function leave(name: string | undefined, open: string[]): void {
  const expected = open.pop();
  if (name === expected) return;
  throw malformed(
    'xml-wrong-end-tag',
    `Found </${name}> where ${expected ? `</${expected}>` : 'no end tag'} was expected.`,
  );
}

function checkCharacters(text: string): void {
  const code = text.match(ILLEGAL_CHARACTER)?.[0].charCodeAt(0);
  if (code === undefined) return;
  throw malformed(
    'xml-illegal-character',
    `It holds U+${code.toString(16).toUpperCase().padStart(4, '0')}, which XML forbids.`,
  );
}

function checkReferences(token: string): void {
  const references = token.matchAll(/&(?:(?:amp|lt|gt|quot|apos);|#(\d+|x[\da-fA-F]+);)?/g);
  for (const { 0: reference, 1: digits, index } of references) {
    const code = digits ? Number(digits.replace('x', '0x')) : 0;
    if (reference === '&' || code > 0x10ffff) {
      throw malformed(
        'xml-bad-entity',
        `${excerpt(token.slice(index))} does not start with a valid reference.`,
      );
    }
    if (digits) checkCharacters(String.fromCodePoint(code));
  }
}

function unreadable(rest: string): Refusal {
  if (!/^<!DOCTYPE/i.test(rest))
    return malformed('xml-unreadable-markup', `The markup at ${excerpt(rest)} cannot be read.`);
  return new Refusal({
    reason: 'xml-doctype',
    title: 'The XML has a DOCTYPE',
    cause: 'A DOCTYPE can declare entities that change what a signed document says, so none is accepted.',
    fix: 'Send the document without its DOCTYPE.',
  });
}

function excerpt(text: string): string {
  return JSON.stringify(text.slice(0, 40));
}
