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

/**
 * Builds XML, escaping every value that is not itself `Xml`. A line break in the template, with its
 * indentation, is dropped beside a tag or a nested fragment, and is one space between attributes.
 */
export function xml(template: TemplateStringsArray, ...values: Value[]): Xml {
  return new Xml(template.map((part, index) => unindent(part) + render(values[index])).join(''));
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

function unindent(part: string): string {
  return part.replace(/\n\s*(?=[\w:]+=)/g, ' ').replace(/\n\s*/g, '');
}

function render(value: Value): string {
  if (value instanceof Xml) return value.markup;
  if (value === undefined || value === false) return '';
  return typeof value === 'object' ? value.map(render).join('') : escapeText(String(value));
}

// Tab and line feed are escaped too: in an attribute they would be read back as spaces.
function escapeText(text: string): string {
  const escaped = text
    .replace(ILLEGAL_CHARACTER, '\uFFFD')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;')
    .replace(/['\t\n\r]/g, characterReference);
  return escapeUnicodeLineBreaks(escaped);
}

function characterReference(character: string): string {
  return `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`;
}
