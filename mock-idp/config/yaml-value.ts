// Turns a YAML document into plain values, with each scalar as it was typed, and remembers their lines.
import { type Alias, isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
import { quote } from '../formats/refusal.ts';
import { holdsJsonComment } from './json-comments.ts';
import { MAX_BYTES, MAX_MEGABYTES } from './limits.ts';
import { ConfigError, type Path, type Place, type Problem } from './problems.ts';
import { isMapping, type Mapping } from './tree.ts';
import type { YamlDocument } from './yaml-document.ts';

/** Each value counts this many bytes towards the alias limit, in addition to its text. */
const BYTES_A_VALUE = 16;
const SECRET_KEYS = ['password', 'client_secret'];
const JSON_LITERAL = /^(true|false|-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?)$/i;
const QUOTE_IT = 'If it is text, put it in quotes';

type Entries = Map<string, { value: unknown; offset: number }>;
type Pair = YAMLMap.Parsed['items'][number];

export class YamlValue {
  readonly value: unknown;
  readonly problems: Problem[] = [];
  readonly #yaml: YamlDocument;
  readonly #entries = new Map<unknown, Entries>();
  readonly #anchors = new Map<string, { value: unknown; size: number }>();
  /** The keys that lead to the node which is being read. */
  readonly #keys: string[] = [];
  #size = 0;
  #repeated = 0;

  constructor(yaml: YamlDocument) {
    this.#yaml = yaml;
    this.value = this.#read(yaml.document.contents);
  }

  /** The line of the key at `path` or, if it is missing, of its nearest parent. */
  placeOf(path: Path): Place {
    let found = { value: this.value, offset: 0 };
    for (const key of path.map(String)) {
      const entries: Entries = this.#entries.get(found.value) ?? new Map();
      const next =
        entries.get(key) ?? [...entries].find(([typed]) => typed.trim().toLowerCase() === key)?.[1];
      if (!next) break;
      found = next;
    }
    const { file, line } = this.#yaml.problemAt(found.offset, '');
    return { file, line, path };
  }

  #report(node: ParsedNode, message: string): void {
    this.problems.push(this.#yaml.problemAt(node.range[0], message));
  }

  #read(node: ParsedNode | null): unknown {
    if (!node) return null;
    if (isAlias(node)) return this.#repeat(node);
    if (node.tag && !node.tag.startsWith('tag:yaml.org,'))
      this.#report(node, `A value starts with "!", which makes it a YAML tag. ${QUOTE_IT}`);
    const before = this.#size;
    this.#size += BYTES_A_VALUE;
    const value = isScalar(node)
      ? this.#scalar(node)
      : isMap(node)
        ? this.#mapping(node)
        : this.#list(node.items);
    if (node.anchor) this.#anchors.set(node.anchor, { value, size: this.#size - before });
    return value;
  }

  #repeat(alias: Alias.Parsed): unknown {
    const anchor = this.#anchors.get(alias.source);
    if (!anchor) {
      this.#report(
        alias,
        `A value starts with "*", but names no YAML anchor that ends above it. ${QUOTE_IT}`,
      );
      return null;
    }
    this.#size += anchor.size;
    this.#repeated += anchor.size;
    if (this.#repeated <= MAX_BYTES) return anchor.value;
    const message = `YAML aliases repeat more than the limit of ${MAX_MEGABYTES} MB`;
    throw new ConfigError([this.#yaml.problemAt(alias.range[0], message)]);
  }

  #scalar({ source, type, tag }: Scalar.Parsed): unknown {
    this.#size += source.length;
    if (type !== 'PLAIN' || tag?.endsWith(':str')) return source;
    if (['', '~', 'null'].includes(source)) return null;
    return JSON_LITERAL.test(source) && this.#isInTemplate() ? JSON.parse(source.toLowerCase()) : source;
  }

  /** A SCIM template has no schema to give its values their types, so only quotes tell `true` from `"true"`. */
  #isInTemplate(): boolean {
    return this.#keys.some((key, index) => key === 'template' && this.#keys[index - 1] === 'scim');
  }

  #isSecret(key: string): boolean {
    return key === 'token' ? this.#keys.at(-1) === 'scim' : SECRET_KEYS.includes(key);
  }

  #list(items: ParsedNode[]): unknown[] {
    const entries: Entries = new Map(
      items.map((item, index) => [String(index), { value: this.#read(item), offset: item.range[0] }]),
    );
    const list = Array.from(entries.values(), ({ value }) => value);
    this.#entries.set(list, entries);
    return list;
  }

  #mapping(map: YAMLMap.Parsed): Mapping {
    const entries: Entries = new Map();
    const merged: unknown[] = [];
    for (const pair of map.items) {
      const key = this.#keyOf(pair);
      this.#keys.push(key?.trim() ?? '');
      const value = this.#read(pair.value);
      this.#keys.pop();
      if (key === undefined) continue;
      if (value === null && this.#isSecret(key)) this.#checkEmptySecret(pair, key);
      const first = entries.get(key);
      if (key === '<<' && [value].flat().every(isMapping)) merged.push(value);
      else if (!first) entries.set(key, { value, offset: pair.key.range[0] });
      else {
        const problem = this.#yaml.problemAt(pair.key.range[0], `the key ${quote(key)} is a duplicate`);
        this.problems.push({ ...problem, first: this.#yaml.problemAt(first.offset, '') });
      }
    }
    for (const source of merged.flat())
      for (const [key, entry] of this.#entries.get(source) ?? [])
        if (!entries.has(key)) entries.set(key, entry);
    const mapping = Object.fromEntries(Array.from(entries, ([key, { value }]) => [key, value]));
    this.#entries.set(mapping, entries);
    return mapping;
  }

  /** A broken entry is not quoted in the message: it may be the rest of a password. */
  #keyOf({ key, value }: Pair): string | undefined {
    const read = this.#read(key);
    const name = isScalar(key) ? key.source : read;
    if (isScalar(key) && key.type === 'PLAIN' && holdsJsonComment(key.source)) {
      this.#report(
        key,
        'A comment with "//" or "/*" needs a file that is otherwise valid JSON. In YAML, use "#"',
      );
      return undefined;
    }
    if (typeof name === 'string' && value) return name;
    this.#report(
      key,
      this.#isInTemplate() && String(name).startsWith('$')
        ? 'A macro goes inside quotes, as in "{$user.email}"'
        : 'An entry is not "key: value". Put a space after the colon, and text with a comma in quotes',
    );
    return undefined;
  }

  /**
   * YAML reads `null`, `~`, `#abc` and `&abc` as an empty value, but the author may have meant that text as
   * the secret.
   */
  #checkEmptySecret({ key, value }: Pair, name: string): void {
    const isJson = isScalar(key) && key.type === 'QUOTE_DOUBLE';
    if (isJson || !isScalar(value) || !(value.source || value.anchor || /^\S/.test(value.comment ?? '')))
      return;
    this.#report(
      key,
      `The ${name} is something that YAML reads as nothing. ${QUOTE_IT}; if not, leave it out`,
    );
  }
}
