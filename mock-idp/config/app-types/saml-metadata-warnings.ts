// What SAML metadata asks for and the mock does not do. Sections are those of the SAML metadata specification.
// Organization, ContactPerson, errorURL and display extensions only describe a party, so they get no warning.
// Nor does cacheDuration, since metadata is read anew at each start, and from a URL at each use.
import { quote, quoteAll } from '../../formats/refusal.ts';
import { formatInstant, instantOf } from '../../formats/saml/instant.ts';
import {
  findRole,
  keysFor,
  locationOf,
  nameIdFormats,
  validUntil,
  withAncestors,
} from '../../formats/saml/metadata.ts';
import {
  EMAIL_NAME_ID,
  METADATA,
  NAME_ID_FORMATS,
  POST_BINDING,
  REDIRECT_BINDING,
  SAML,
  SAMLP,
  UNSPECIFIED_NAME_ID,
} from '../../formats/saml/names.ts';
import { attribute, child, childElements, children, isTrue } from '../../formats/xml/elements.ts';
import { certificatesIn, DSIG } from '../../formats/xml/key-info.ts';
import { isMapping, type Mapping } from '../tree.ts';
import { DEFAULT_ATTRIBUTES } from './saml-attributes.ts';
import { CIPHER_NAMES, encryptionMethods } from './saml-metadata.ts';

const DISPLAY_EXTENSIONS = ['urn:oasis:names:tc:SAML:metadata:ui', 'urn:oasis:names:tc:SAML:metadata:rpi'];
const KEY_TRANSPORT = 'rsa-oaep-mgf1p';

/** `written` holds the keys that the config sets beside the metadata. Setting a key can silence a warning. */
export function spMetadataWarnings(source: string, written: Mapping): string[] {
  const { descriptor } = findRole(source, 'SPSSODescriptor');
  if (!descriptor) return [];
  return [
    ...roleWarnings(descriptor),
    ...unusedServices(descriptor, ['ArtifactResolutionService', 'ManageNameIDService']),
    ...unusedEndpoints(descriptor, 'AssertionConsumerService', [POST_BINDING]),
    ...unusedEndpoints(descriptor, 'SingleLogoutService', [REDIRECT_BINDING, POST_BINDING]),
    ...(written.name_id_format || written.default_name_id_format ? [] : unknownFormats(descriptor)),
    ...(written.encrypt_assertion || written.encrypt_name_id ? encryptionWarnings(descriptor) : []),
    ...missingAttributes(descriptor, written),
  ];
}

/** Metadata at a URL is not fetched while the config is read, so it gets no warning. */
export function idpMetadataWarnings(source: string): string[] {
  const descriptor = source.trim().startsWith('<') && findRole(source, 'IDPSSODescriptor').descriptor;
  if (!descriptor) return [];
  return [
    ...roleWarnings(descriptor),
    ...unusedServices(descriptor, [
      'SingleLogoutService',
      'ArtifactResolutionService',
      'ManageNameIDService',
      'NameIDMappingService',
      'AssertionIDRequestService',
    ]),
    ...unusedEndpoints(descriptor, 'SingleSignOnService', [REDIRECT_BINDING, POST_BINDING]),
    ...offerWarnings(descriptor),
  ];
}

/** §2.3 and §2.4.1: what every role and the elements around it may have. */
function* roleWarnings(descriptor: Element): Generator<string> {
  const levels = withAncestors(descriptor);
  const expiry = validUntil(descriptor);
  if (expiry !== undefined && expiry <= Date.now())
    yield `expired at ${formatInstant(expiry)} (validUntil), and is used all the same: export it again`;
  for (const time of levels.flatMap((level) => attribute(level, 'validUntil')?.trim() ?? []))
    if (Number.isNaN(instantOf(time)))
      yield `has the validUntil ${quote(time)}, which is not a time and is ignored`;
  if (levels.some((level) => child(level, DSIG, 'Signature')))
    yield 'has a Signature, which the mock does not verify';
  if (!attribute(descriptor, 'protocolSupportEnumeration')?.includes(SAMLP))
    yield `does not list ${SAMLP} in protocolSupportEnumeration, and the mock speaks SAML 2.0 only`;
  if (children(descriptor, METADATA, 'KeyDescriptor').some((key) => certificatesIn(key).length === 0))
    yield 'has a KeyDescriptor without an X509Certificate, which is ignored';
  const extensions = levels
    .flatMap((level) => children(level, METADATA, 'Extensions'))
    .flatMap(childElements)
    .filter(({ namespaceURI }) => !DISPLAY_EXTENSIONS.includes(namespaceURI ?? ''));
  if (extensions.length > 0)
    yield `has Extensions that the mock ignores: ${quoteAll(new Set(extensions.map(({ localName }) => localName)))}`;
  if (levels.some((level) => child(level, METADATA, 'AdditionalMetadataLocation')))
    yield 'has an AdditionalMetadataLocation, which the mock does not read';
}

function* unusedServices(descriptor: Element, names: string[]): Generator<string> {
  const listed = names.filter((name) => child(descriptor, METADATA, name));
  if (listed.length > 0) yield `lists services that the mock never calls: ${listed.join(', ')}`;
}

/** §2.2.2. Another binding is only an alternative, unless it is the default or there is nothing else. */
function* unusedEndpoints(descriptor: Element, name: string, bindings: string[]): Generator<string> {
  const all = children(descriptor, METADATA, name);
  const supported = all.filter((endpoint) => bindings.includes(attribute(endpoint, 'Binding') ?? ''));
  for (const endpoint of all) {
    const binding = quote(attribute(endpoint, 'Binding'));
    if (!supported.includes(endpoint)) {
      if (supported.length === 0 || isTrue(endpoint, 'isDefault'))
        yield `has its ${name} on the binding ${binding}, which the mock does not use: it uses ${quoteAll(bindings)}`;
      continue;
    }
    for (const key of ['Location', 'ResponseLocation']) {
      const url = attribute(endpoint, key);
      if ((url || key === 'Location') && !locationOf(endpoint, key))
        yield `gives its ${name} the ${key} ${quote(url)}, which is not an http(s) URL and is ignored`;
    }
  }
}

/** §2.4.2. */
function* unknownFormats(descriptor: Element): Generator<string> {
  const listed = nameIdFormats(descriptor);
  if (listed.length > 0 && !listed.some((format) => NAME_ID_FORMATS.includes(format)))
    yield `lists only the NameIDFormat ${quoteAll(listed)}, and the app gets an email address: set name_id_format and name_id`;
}

/** §2.4.1.1. */
function* encryptionWarnings(descriptor: Element): Generator<string> {
  const listed = encryptionMethods(descriptor);
  const transports = listed.filter((name) => name.startsWith('rsa-'));
  const ciphers = listed.filter((name) => !transports.includes(name));
  if (ciphers.length > 0 && !CIPHER_NAMES.some((name) => ciphers.includes(name)))
    yield `lists the EncryptionMethod ${quoteAll(ciphers)}, and the mock has only ${CIPHER_NAMES.join(', ')}`;
  if (transports.length > 0 && !transports.includes(KEY_TRANSPORT))
    yield `lists the EncryptionMethod ${quoteAll(transports)}, and the mock wraps keys with ${KEY_TRANSPORT} only`;
  if (keysFor(descriptor, 'encryption').length === 0)
    yield 'has no KeyDescriptor for encryption, so the app may not be able to decrypt';
}

/** §2.4.4.1. The metadata names attributes, and only the config can say which user field fills each. */
function* missingAttributes(descriptor: Element, { attributes }: Mapping): Generator<string> {
  const sent = Object.keys({ ...DEFAULT_ATTRIBUTES, ...(isMapping(attributes) && attributes) });
  const missing = children(descriptor, METADATA, 'AttributeConsumingService', 'RequestedAttribute')
    .map((requested) => attribute(requested, 'Name') ?? '')
    .filter((name) => !sent.includes(name));
  if (missing.length > 0)
    yield `has the RequestedAttribute ${quoteAll(new Set(missing))}, which the app is not sent: map each under "attributes"`;
}

/** §2.4.3: what an IdP offers. The hub's requests ask for no NameID format and no attribute. */
function* offerWarnings(descriptor: Element): Generator<string> {
  const formats = nameIdFormats(descriptor);
  if (formats.length > 0 && !formats.includes(EMAIL_NAME_ID) && !formats.includes(UNSPECIFIED_NAME_ID))
    yield `lists only the NameIDFormat ${quoteAll(formats)}, and the hub looks users up by their NameID: have the IdP send an email address or a username`;
  if (child(descriptor, METADATA, 'AttributeProfile') ?? child(descriptor, SAML, 'Attribute'))
    yield 'lists attributes (Attribute or AttributeProfile), and the hub reads only those that "jit.attributes" maps';
}
