// Picks a few values out of a SAML message for the trace. It checks nothing, so a refused message has facts too.
import { SUCCESS } from '../formats/saml/names.ts';
import { attribute, text } from '../formats/xml/elements.ts';
import { parseXml } from '../formats/xml/parse.ts';
import type { SamlFacts } from './types.ts';

/** Returns undefined for XML that the parser refuses. */
export function readSamlFacts(xml: string): SamlFacts | undefined {
  try {
    return factsOf(parseXml(xml));
  } catch {
    return undefined;
  }
}

function factsOf(root: Element): SamlFacts {
  const named = (name: string): Element[] => Array.from(root.getElementsByTagNameNS('*', name));
  const codes = named('StatusCode').map((code) => attribute(code, 'Value'));
  return {
    root: root.localName,
    issuer: text(named('Issuer')[0]),
    subject: text(named('NameID')[0]),
    audience: text(named('Audience')[0]),
    in_response_to: attribute(root, 'InResponseTo'),
    error: codes[0] === SUCCESS ? undefined : codes.at(-1)?.split(':').at(-1),
    status_message: text(named('StatusMessage')[0]),
  };
}
