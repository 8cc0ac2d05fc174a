// Picks a few values out of SAML for labels. It checks nothing: the whole XML is shown beside them.
import type { Message } from '../../mock-idp/control/types.ts';

export interface SamlFacts {
  root?: string;
  issuer?: string;
  subject?: string;
  audience?: string;
  inResponseTo?: string;
  /** The innermost status code, unless the outermost is Success. */
  error?: string;
  statusMessage?: string;
}

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', quot: '"', apos: "'", amp: '&' }));

export function readSaml({ decoded }: Message): SamlFacts | undefined {
  const xml = decoded.find((each) => each.kind === 'xml')?.xml;
  if (xml === undefined) return undefined;
  const first = (pattern: RegExp): string | undefined =>
    pattern
      .exec(xml)?.[1]
      ?.trim()
      .replace(/&(#?\w+);/g, decodeEntity);
  const element = (name: string): string | undefined =>
    first(new RegExp(`<(?:\\w+:)?${name}(?:\\s[^<>]*)?>([^<]+)`));
  const codes = [...xml.matchAll(/<(?:\w+:)?StatusCode\s[^<>]*?Value="(?:[^"]*:)?([^":]*)"/g)].map(
    ([, code]) => code,
  );
  return {
    root: first(/<(?:\w+:)?(\w+)/),
    issuer: element('Issuer'),
    subject: element('NameID'),
    audience: element('Audience'),
    inResponseTo: first(/\sInResponseTo="([^"]+)"/),
    error: codes[0] === 'Success' ? undefined : codes.at(-1),
    statusMessage: element('StatusMessage'),
  };
}

function decodeEntity(whole: string, name: string): string {
  const code = Number(name.replace('#', '0'));
  return name.startsWith('#') && code <= 0x10ffff
    ? String.fromCodePoint(code)
    : (ENTITIES.get(name) ?? whole);
}
