import { quote } from '../../formats/refusal.ts';
import {
  certificatesFor,
  endpoints,
  findRole,
  keysFor,
  locationOf,
  nameIdFormats,
} from '../../formats/saml/metadata.ts';
import {
  EMAIL_NAME_ID,
  METADATA,
  NAME_ID_FORMATS,
  POST_BINDING,
  REDIRECT_BINDING,
  UNSPECIFIED_NAME_ID,
} from '../../formats/saml/names.ts';
import { attribute, children, isTrue } from '../../formats/xml/elements.ts';
import type { SamlInput } from './saml.ts';

/** The ciphers that an app may have. The first is the default. */
export const CIPHER_NAMES = ['aes256-cbc', 'aes128-cbc', 'aes128-gcm', 'aes256-gcm'] as const;

/** Every key that metadata can give. */
export const METADATA_KEYS = [
  'entity_id',
  'acs_url',
  'acs_urls',
  'certificate',
  'encryption_certificate',
  'encryption_algorithm',
  'slo_url',
  'slo_response_url',
  'slo_binding',
  'name_id_format',
  'default_name_id_format',
  'sign',
  'require_signed_requests',
] as const;

type FromMetadata = Pick<SamlInput, (typeof METADATA_KEYS)[number]>;

/** Reads a SAML app's config keys from the metadata of its service provider. */
export function settingsFromMetadata(source: string): FromMetadata {
  if (!source.trim().startsWith('<'))
    throw new Error(`It is ${quote(source)}: paste the XML itself, or save it and give the file's path.`);
  const { entityId, descriptor } = findRole(source, 'SPSSODescriptor');
  if (!entityId) throw new Error('It has no EntityDescriptor with an entityID.');
  if (!descriptor) throw new Error("It has no SPSSODescriptor: use the service provider's metadata.");
  return {
    entity_id: entityId,
    ...acsSettings(descriptor),
    ...certificateSettings(descriptor),
    ...logoutSettings(descriptor),
    ...nameIdSettings(descriptor),
    sign: isTrue(descriptor, 'WantAssertionsSigned') ? 'both' : 'response',
    require_signed_requests: isTrue(descriptor, 'AuthnRequestsSigned'),
  };
}

// SAML metadata §2.2.3: the default ACS is the first with isDefault="true", else the first without isDefault,
// else the first of all.
function acsSettings(descriptor: Element): FromMetadata {
  const services = endpoints(descriptor, 'AssertionConsumerService', POST_BINDING);
  const preferred =
    services.find((service) => isTrue(service, 'isDefault')) ??
    services.find((service) => !attribute(service, 'isDefault')) ??
    services[0];
  if (!preferred)
    throw new Error('It has no AssertionConsumerService at an http(s) URL for the HTTP-POST binding.');
  const indexed = services.map((service, position): [string, string] => [
    attribute(service, 'index')?.trim() ?? String(position),
    locationOf(service) ?? '',
  ]);
  // Services of other bindings count too, so that a request which names one of their indexes is refused.
  const several = children(descriptor, METADATA, 'AssertionConsumerService').length > 1;
  return {
    acs_url: locationOf(preferred),
    ...(several && { acs_urls: Object.fromEntries(indexed) }),
  };
}

function certificateSettings(descriptor: Element): FromMetadata {
  const signing = certificatesFor(descriptor, 'signing');
  const [encryption] = certificatesFor(descriptor, 'encryption');
  return {
    certificate: signing.length > 1 ? signing : signing[0],
    encryption_certificate: encryption === signing[0] ? undefined : encryption,
    encryption_algorithm: cipherOf(descriptor),
  };
}

/** SAML metadata §2.4.1.1: the algorithms that the SP lists for the key that the mock encrypts with. */
export function encryptionMethods(descriptor: Element): string[] {
  return children(keysFor(descriptor, 'encryption')[0], METADATA, 'EncryptionMethod').map(
    (method) => attribute(method, 'Algorithm')?.split('#').at(-1) ?? '',
  );
}

function cipherOf(descriptor: Element): SamlInput['encryption_algorithm'] {
  const listed = encryptionMethods(descriptor);
  return CIPHER_NAMES.find((name) => listed.includes(name));
}

function logoutSettings(descriptor: Element): FromMetadata {
  const [redirect] = endpoints(descriptor, 'SingleLogoutService', REDIRECT_BINDING);
  const service = redirect ?? endpoints(descriptor, 'SingleLogoutService', POST_BINDING)[0];
  if (!service) return {};
  const [slo_url, responseUrl] = [locationOf(service), locationOf(service, 'ResponseLocation')];
  return {
    slo_url,
    slo_response_url: responseUrl === slo_url ? undefined : responseUrl,
    slo_binding: redirect ? 'redirect' : 'post',
  };
}

/**
 * The NameID format is fixed only if the SP lists exactly one. An SP that lists several chooses in its
 * requests, and otherwise gets email if it lists that, or else the first that the mock can make.
 */
function nameIdSettings(descriptor: Element): FromMetadata {
  const listed = nameIdFormats(descriptor);
  const known = listed.filter((format) => format !== UNSPECIFIED_NAME_ID && NAME_ID_FORMATS.includes(format));
  if (listed.length === 1) return { name_id_format: known[0] };
  return { default_name_id_format: known.includes(EMAIL_NAME_ID) ? undefined : known[0] };
}
