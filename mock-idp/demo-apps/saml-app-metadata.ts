import type { Context } from '../http/context.ts';
import { ownSigningKey } from '../saml/own-keys.ts';
import { publishSpMetadata } from '../saml/sp-metadata.ts';

export async function publishMetadata(context: Context): Promise<Response> {
  const { certificate } = await ownSigningKey(context);
  return publishSpMetadata(context, {
    certificate,
    acsUrl: `${context.base}/acs`,
    slsUrl: `${context.base}/sls`,
  });
}
