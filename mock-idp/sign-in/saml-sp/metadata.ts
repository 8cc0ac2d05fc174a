import type { Context } from '../../core/http/context.ts';
import { reply } from '../../core/http/replies.ts';
import { ownSigningKey } from '../../core/keys/own-keys.ts';
import { buildSpMetadata } from '../../formats/saml/sp-metadata.ts';

/** Answers with the party's metadata as a service provider. Its entity id is its base URL. */
export async function publishSpMetadata(
  context: Context,
  urls: { acsUrl: string; slsUrl?: string },
): Promise<Response> {
  const { certificate } = await ownSigningKey(context);
  const metadata = buildSpMetadata({ entityId: context.base, certificate, ...urls });
  return reply(context, 200, metadata, { 'content-type': 'application/xml; charset=utf-8' });
}
