// What the metadata of an IdP and of a service provider have in common.
import { quoteAll, Refusal } from '../refusal.ts';
import { attribute, child, children, isNamed, parentOf, text } from '../xml/elements.ts';
import { certificatesIn, DSIG, x509Data } from '../xml/key-info.ts';
import { parseXml } from '../xml/parse.ts';
import { xml, type Xml } from '../xml/template.ts';
import { instantOf } from './instant.ts';
import { METADATA, SAMLP } from './names.ts';

type KeyUse = 'signing' | 'encryption';

/**
 * Finds the entity with that role, and prefers a descriptor for SAML 2.0. The file may list several entities
 * in an EntitiesDescriptor.
 */
export function findRole(
  source: string,
  role: 'IDPSSODescriptor' | 'SPSSODescriptor',
): { entityId?: string; descriptor?: Element } {
  const entities = entitiesIn(parseXml(source.replace(/^\uFEFF/, '').trim()));
  const candidates = entities.filter((each) => child(each, METADATA, role));
  if (candidates.length > 1) throw ambiguous(candidates, role);
  const entity = candidates[0] ?? entities[0];
  const descriptors = children(entity, METADATA, role);
  const descriptor = descriptors.find((each) =>
    attribute(each, 'protocolSupportEnumeration')?.includes(SAMLP),
  );
  return { entityId: attribute(entity, 'entityID')?.trim(), descriptor: descriptor ?? descriptors[0] };
}

/** SAML metadata §2.4.1.1: a key without `use` serves both purposes. */
export function keysFor(descriptor: Element, use: KeyUse): Element[] {
  return children(descriptor, METADATA, 'KeyDescriptor').filter(
    (key) => (attribute(key, 'use') ?? use) === use,
  );
}

export function certificatesFor(descriptor: Element, use: KeyUse): string[] {
  return keysFor(descriptor, use).flatMap(certificatesIn);
}

export function nameIdFormats(descriptor: Element): string[] {
  return children(descriptor, METADATA, 'NameIDFormat').flatMap((format) => text(format) ?? []);
}

/** The descriptor and the elements around it, whose expiry, signature and extensions hold for it too. */
export function withAncestors(element: Element): Element[] {
  const parent = parentOf(element);
  return [element, ...(parent ? withAncestors(parent) : [])];
}

/** SAML metadata §2.3: the earliest validUntil of the descriptor and the elements around it. */
export function validUntil(descriptor: Element): number | undefined {
  const times = withAncestors(descriptor)
    .map((element) => instantOf(attribute(element, 'validUntil')?.trim() ?? ''))
    .filter((time) => !Number.isNaN(time));
  return times.length > 0 ? Math.min(...times) : undefined;
}

/** The endpoints of a service that have that binding and an http(s) URL. */
export function endpoints(descriptor: Element, service: string, binding: string): Element[] {
  return children(descriptor, METADATA, service).filter(
    (endpoint) => attribute(endpoint, 'Binding') === binding && locationOf(endpoint),
  );
}

export function locationOf(endpoint: Element | undefined, name = 'Location'): string | undefined {
  const location = attribute(endpoint, name)?.trim() ?? '';
  return /^https?:/i.test(location) && URL.canParse(location) ? location : undefined;
}

export function keyDescriptor(certificate: string, use: KeyUse): Xml {
  return xml`
    <KeyDescriptor use="${use}">
      <ds:KeyInfo xmlns:ds="${DSIG}">${x509Data(certificate)}</ds:KeyInfo>
    </KeyDescriptor>`;
}

function ambiguous(entities: Element[], role: string): Refusal {
  return new Refusal({
    reason: 'saml-metadata-ambiguous',
    status: 424,
    title: 'The metadata is ambiguous',
    cause: `Several entities have an ${role}: ${quoteAll(entities.map((each) => attribute(each, 'entityID')))}.`,
    fix: 'Keep only the EntityDescriptor that is meant.',
  });
}

function entitiesIn(element: Element): Element[] {
  if (isNamed(element, METADATA, 'EntityDescriptor')) return [element];
  return Array.from(element.getElementsByTagNameNS(METADATA, 'EntityDescriptor'));
}
