import { requireAppOf } from '../../core/directory/apps.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { reply } from '../../core/http/replies.ts';
import { publishedKeys } from '../../core/keys/tenant-keys.ts';
import { buildIdpMetadata } from '../../formats/saml/idp-metadata.ts';
import { idpAddresses } from './addresses.ts';
import { defaultNameIdFormat } from './name-id.ts';

export async function publishMetadata(context: TenantContext): Promise<Response> {
  const app = requireAppOf(context, context.segments.appId, 'saml');
  const certificates = (await publishedKeys(context)).map((key) => key.certificate);
  const metadata = buildIdpMetadata(
    { ...idpAddresses(context, app), certificates, wantsSignedRequests: app.saml.require_signed_requests },
    defaultNameIdFormat(app),
  );
  return reply(context, 200, metadata, { 'content-type': 'application/xml; charset=utf-8' });
}
