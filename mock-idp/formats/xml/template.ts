/** Markup that is already escaped. Build it with the `xml` tag. */
export class Xml {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

type Value = Xml | string | number | undefined | false | readonly Value[];

/** Matches the characters that XML 1.0 §2.2 forbids, including lone surrogates. */
export const ILLEGAL_CHARACTER = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

// These are the characters that canonical XML escapes, with ">" in attributes and the Unicode line breaks added.
// In an attribute, a bare tab or line feed would be read back as a space.
const SPECIAL_IN_TEXT = /[&<>\r\u0085\u2028\u2029]/g;
const SPECIAL_IN_ATTRIBUTE = /[&<>"\t\n\r\u0085\u2028\u2029]/g;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A literal part of a template, and the characters to escape in the value that follows it. */
interface Part {
  text: string;
  special: RegExp;
}

// Each template is read once, which the SAML benchmark shows to pay.
const templates = new WeakMap<TemplateStringsArray, Part[]>();

/**
 * Builds XML, escaping every value that is not itself `Xml`. A line break in the template, with its
 * indentation, is dropped beside a tag or a nested fragment, and is one space between attributes.
 * Attribute values must stand in double quotes.
 */
export function xml(template: TemplateStringsArray, ...values: Value[]): Xml {
  let markup = '';
  for (const [index, { text, special }] of partsOf(template).entries())
    markup += text + render(values[index], special);
  return new Xml(markup);
}

/** ` name="value"` for each attribute that has a value. */
export function attributes(values: Record<string, string | undefined>): Xml {
  const present = Object.entries(values).filter(([, value]) => value !== undefined);
  return xml`${present.map(([name, value]) => xml` ${name}="${value}"`)}`;
}

/** Some parsers turn U+0085 and U+2028 into line feeds, as XML 1.1 does, and that would break a signature. */
export function escapeUnicodeLineBreaks(markup: string): string {
  return markup.replace(/[\u0085\u2028\u2029]/g, characterReference);
}

function partsOf(template: TemplateStringsArray): Part[] {
  let parts = templates.get(template);
  if (parts) return parts;
  parts = template.map((part, index) => ({
    text: part.replace(/\n\s*(?=[\w:]+=)/g, ' ').replace(/\n\s*/g, ''),
    special: /="[^"]*$/.test(template.slice(0, index + 1).join('')) ? SPECIAL_IN_ATTRIBUTE : SPECIAL_IN_TEXT,
  }));
  templates.set(template, parts);
  return parts;
}

function render(value: Value, special: RegExp): string {
  if (value instanceof Xml) return value.markup;
  if (value === undefined || value === false) return '';
  if (typeof value === 'object') return value.map((each) => render(each, special)).join('');
  return String(value)
    .replace(ILLEGAL_CHARACTER, '\uFFFD')
    .replace(special, (character) => ENTITIES[character] ?? characterReference(character));
}

function characterReference(character: string): string {
  return `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`;
}
