import { requireAppOf } from '../directory/apps.ts';
import { publishedKeys } from '../directory/tenant-keys.ts';
import type { TenantContext } from '../http/context.ts';
import { reply } from '../http/replies.ts';
import { idpAddresses } from './addresses.ts';
import { buildIdpMetadata } from './idp-metadata.ts';
import { defaultNameIdFormat } from './name-id.ts';

export async function publishMetadata(context: TenantContext): Promise<Response> {
  const app = requireAppOf(context.tenant, context.segments.appId, 'saml');
  const certificates = (await publishedKeys(context)).map((key) => key.certificate);
  const metadata = buildIdpMetadata(
    { ...idpAddresses(context, app), certificates, wantsSignedRequests: app.saml.require_signed_requests },
    defaultNameIdFormat(app),
  );
  return reply(context, 200, metadata, { 'content-type': 'application/xml; charset=utf-8' });
}
