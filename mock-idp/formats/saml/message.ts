import { quote, Refusal } from '../refusal.ts';
import { attribute, isNamed } from '../xml/elements.ts';
import { parseXml } from '../xml/parse.ts';
import { SAMLP } from './names.ts';

/** Parses a protocol message and checks what all of them share (SAML core §3.2). */
export function parseMessage(source: string, name: string): { root: Element; id: string } {
  const root = parseXml(source);
  if (!isNamed(root, SAMLP, name)) {
    throw invalidMessage(
      'saml-wrong-root',
      name,
      `Its root is ${root.localName} in the namespace ${quote(root.namespaceURI)}.`,
      `Send a ${name} in the namespace ${SAMLP}.`,
    );
  }
  const version = attribute(root, 'Version');
  if (version !== '2.0')
    throw invalidMessage(
      'saml-wrong-version',
      name,
      `Its Version is ${quote(version)}.`,
      'Send Version="2.0".',
    );
  const id = attribute(root, 'ID');
  if (!id)
    throw invalidMessage('saml-no-id', name, 'It has no ID.', 'Give each message a unique ID attribute.');
  return { root, id };
}

export function invalidMessage(reason: string, name: string, cause: string, fix: string): Refusal {
  return new Refusal({ reason, title: `The SAML ${name} is not valid`, cause, fix });
}
