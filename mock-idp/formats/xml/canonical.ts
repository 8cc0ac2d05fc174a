// Exclusive XML Canonicalization 1.0, for markup from the `xml` tag only. That markup is already canonical
// except in its tags, so no parser is needed. What others send is canonicalized by xml-crypto, in verify.ts.
import type { Xml } from './template.ts';

const TAG = /<!--.*?-->|<\/[^>]+>|<([^\s/>]+)([^>]*)>/gs;
const ATTRIBUTE = /([^\s=]+)="([^"]*)"/g;
const UNICODE_LINE_BREAK = /&#x(85|2028|2029);/g;

/** Namespace names by their prefix. The default namespace has the empty prefix. */
type Namespaces = Readonly<Record<string, string>>;

interface Scope {
  /** What the markup has declared. */
  declared: Namespaces;
  /** What the canonical form has declared. */
  rendered: Namespaces;
}

const OUTSIDE: Scope = { declared: { '': '' }, rendered: { '': '' } };

/** The text that a signature of this element covers. The element has to declare every prefix that it uses. */
export function canonicalForm({ markup }: Xml): string {
  const open: Scope[] = [];
  return markup
    .replace(TAG, (tag, name: string | undefined, rest: string) => {
      if (tag.startsWith('<!--')) return '';
      if (name === undefined) {
        open.pop();
        return tag;
      }
      const { start, scope } = startTag(name, rest, open.at(-1) ?? OUTSIDE);
      if (rest.endsWith('/')) return `${start}</${name}>`;
      open.push(scope);
      return start;
    })
    .replace(UNICODE_LINE_BREAK, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function startTag(
  name: string,
  rest: string,
  { declared, rendered }: Scope,
): { start: string; scope: Scope } {
  const attributes: { name: string; text: string }[] = [];
  for (const [text, name = '', value = ''] of rest.matchAll(ATTRIBUTE)) {
    if (name === 'xmlns' || name.startsWith('xmlns:')) declared = { ...declared, [name.slice(6)]: value };
    else attributes.push({ name, text: text.replaceAll('&gt;', '>') });
  }
  const namespaceOf = (prefix: string): string => {
    const namespace = declared[prefix];
    if (namespace === undefined) throw new Error(`The XML to sign does not declare the prefix ${prefix}.`);
    return namespace;
  };

  // §3: a prefix is declared where a name first uses it. The `xs` of xsi:type="xs:string" is in no name.
  let start = `<${name}`;
  const used = [prefixOf(name), ...attributes.map(({ name }) => prefixOf(name)).filter(Boolean)];
  for (const prefix of used.sort()) {
    const namespace = namespaceOf(prefix);
    if (rendered[prefix] === namespace) continue;
    rendered = { ...rendered, [prefix]: namespace };
    start += ` xmlns${prefix && ':'}${prefix}="${namespace}"`;
  }

  // Canonical XML 1.0 §2.2: attributes are sorted by namespace and then by local name.
  const order = ({ name }: { name: string }): string =>
    name.includes(':') ? `${namespaceOf(prefixOf(name))} ${name.slice(name.indexOf(':'))}` : ` ${name}`;
  for (const { text } of attributes.sort((one, other) => (order(one) < order(other) ? -1 : 1)))
    start += ` ${text}`;
  return { start: `${start}>`, scope: { declared, rendered } };
}

function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(':')));
}
