// WS-Federation 1.2 §3.1: federation metadata, as the tenant writes it and as a relying party reads it.
import { requireAppOf } from '../../core/directory/apps.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { reply } from '../../core/http/replies.ts';
import { publishedKeys } from '../../core/keys/tenant-keys.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { METADATA } from '../../formats/saml/names.ts';
import { attribute, child, children, text } from '../../formats/xml/elements.ts';
import { certificatesIn, DSIG, x509Data } from '../../formats/xml/key-info.ts';
import { parseXml } from '../../formats/xml/parse.ts';
import { xml } from '../../formats/xml/template.ts';
import { issuerOf, PASSIVE_PATH } from './addresses.ts';
import { endpointReference } from './build-token.ts';
import { ADDRESSING, FED, SAML1 } from './names.ts';

export interface TokenService {
  issuer: string;
  /** PEM. There are several during a key rollover. */
  certificates: string[];
  passiveUrl: string;
}

export async function publishMetadata(context: TenantContext): Promise<Response> {
  const app = requireAppOf(context, context.segments.appId, 'wsfed');
  const endpoint = endpointReference(`${context.base}${PASSIVE_PATH}/${app.id}`);
  const keys = (await publishedKeys(context)).map(
    ({ certificate }) =>
      xml`<KeyDescriptor use="signing"><ds:KeyInfo>${x509Data(certificate)}</ds:KeyInfo></KeyDescriptor>`,
  );
  const metadata = xml`
    <?xml version="1.0"?>
    <EntityDescriptor xmlns="${METADATA}" xmlns:ds="${DSIG}" entityID="${issuerOf(context.base, app.id)}">
      <RoleDescriptor xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:fed="${FED}"
        xsi:type="fed:SecurityTokenServiceType" protocolSupportEnumeration="${FED}">
        ${keys}
        <fed:TokenTypesOffered><fed:TokenType Uri="${SAML1}"/></fed:TokenTypesOffered>
        <fed:SecurityTokenServiceEndpoint>${endpoint}</fed:SecurityTokenServiceEndpoint>
        <fed:PassiveRequestorEndpoint>${endpoint}</fed:PassiveRequestorEndpoint>
      </RoleDescriptor>
    </EntityDescriptor>`;
  return reply(context, 200, metadata.markup, { 'content-type': 'application/xml; charset=utf-8' });
}

export async function fetchTokenService(context: Context, metadataUrl: string): Promise<TokenService> {
  const root = parseXml(await (await context.fetch(metadataUrl)).text());
  const role = child(root, METADATA, 'RoleDescriptor');
  const endpoint = child(role, FED, 'PassiveRequestorEndpoint');
  const issuer = attribute(root, 'entityID');
  const passiveUrl = text(child(endpoint, ADDRESSING, 'EndpointReference', 'Address'));
  const certificates = children(role, METADATA, 'KeyDescriptor').flatMap(certificatesIn);
  if (issuer && passiveUrl && certificates.length > 0) return { issuer, passiveUrl, certificates };
  throw new Refusal({
    reason: 'wsfed-metadata-unusable',
    status: 424,
    title: 'The federation metadata is not usable',
    cause: `${quote(metadataUrl)} must give an entityID, a PassiveRequestorEndpoint and a signing certificate.`,
  });
}
