import { quote } from '../../formats/refusal.ts';
import { certificatesFor, endpoints, findRole, locationOf } from '../../formats/saml/metadata.ts';
import {
  METADATA,
  NAME_ID_FORMATS,
  POST_BINDING,
  REDIRECT_BINDING,
  UNSPECIFIED_NAME_ID,
} from '../../formats/saml/names.ts';
import { attribute, children, isTrue, text } from '../../formats/xml/elements.ts';
import type { SamlInput } from './saml.ts';

/** Reads a SAML app's config keys from the metadata of its service provider. */
export function settingsFromMetadata(source: string): SamlInput {
  if (!source.trim().startsWith('<'))
    throw new Error(`It is ${quote(source)}: paste the XML itself, or save it and give the file's path.`);
  const { entityId, descriptor } = findRole(source, 'SPSSODescriptor');
  if (!entityId) throw new Error('It has no EntityDescriptor with an entityID.');
  if (!descriptor) throw new Error("It has no SPSSODescriptor: use the service provider's metadata.");
  return {
    entity_id: entityId,
    ...acsSettings(descriptor),
    ...certificateSettings(descriptor),
    slo_url: locationOf(
      endpoints(descriptor, 'SingleLogoutService', REDIRECT_BINDING)[0] ??
        endpoints(descriptor, 'SingleLogoutService', POST_BINDING)[0],
    ),
    name_id_format: nameIdFormat(descriptor),
    sign: isTrue(descriptor, 'WantAssertionsSigned') ? 'both' : 'response',
    require_signed_requests: isTrue(descriptor, 'AuthnRequestsSigned'),
  };
}

// SAML metadata §2.2.3: the default ACS is the first with isDefault="true", else the first without isDefault,
// else the first of all.
function acsSettings(descriptor: Element): SamlInput {
  const services = endpoints(descriptor, 'AssertionConsumerService', POST_BINDING);
  const preferred =
    services.find((service) => isTrue(service, 'isDefault')) ??
    services.find((service) => !attribute(service, 'isDefault')) ??
    services[0];
  if (!preferred)
    throw new Error('It has no AssertionConsumerService at an http(s) URL for the HTTP-POST binding.');
  const indexed = services.map((service, position): [string, string] => [
    attribute(service, 'index') ?? String(position),
    locationOf(service) ?? '',
  ]);
  return {
    acs_url: locationOf(preferred),
    ...(services.length > 1 && { acs_urls: Object.fromEntries(indexed) }),
  };
}

function certificateSettings(descriptor: Element): SamlInput {
  const signing = certificatesFor(descriptor, 'signing');
  const [encryption] = certificatesFor(descriptor, 'encryption');
  return {
    certificate: signing.length > 1 ? signing : signing[0],
    encryption_certificate: encryption === signing[0] ? undefined : encryption,
  };
}

/** The NameID format is fixed only if the SP lists exactly one. An SP that lists several chooses in its requests. */
function nameIdFormat(descriptor: Element): string | undefined {
  const [only, ...others] = children(descriptor, METADATA, 'NameIDFormat').map(text);
  const fixes = others.length === 0 && only !== UNSPECIFIED_NAME_ID;
  return fixes ? NAME_ID_FORMATS.find((format) => format === only) : undefined;
}
