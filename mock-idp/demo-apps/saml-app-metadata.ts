import type { Context } from '../core/http/context.ts';
import { ownSigningKey } from '../core/keys/own-keys.ts';
import { publishSpMetadata } from '../sign-in/saml-sp/metadata.ts';

export async function publishMetadata(context: Context): Promise<Response> {
  const { certificate } = await ownSigningKey(context);
  return publishSpMetadata(context, {
    certificate,
    acsUrl: `${context.base}/acs`,
    slsUrl: `${context.base}/sls`,
  });
}
