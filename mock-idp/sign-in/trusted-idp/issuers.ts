import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { samlIssuer } from '../../core/http/saml-issuer.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { messageOf, quote } from '../../formats/refusal.ts';
import { loadSamlSp } from '../saml-sp/load.ts';
import type { MetadataSource } from '../saml-sp/service-provider.ts';

/** The IdP's issuer, which is also the `iss` of its initiate URL. */
export async function issuerOf(context: TenantContext, idp: TrustedIdp): Promise<string> {
  if ('tenant' in idp) {
    const spoke = context.runtime.world.tenants.get(idp.tenant);
    if (spoke && idp.protocol === 'saml') return samlIssuer(context, spoke, idp.app_id);
    return absoluteUrl(context, `/idp/${idp.tenant}${idp.protocol === 'oidc' ? '/oidc/2' : ''}`);
  }
  if (idp.protocol === 'oidc') return idp.issuer;
  if (idp.protocol === 'oauth') return idp.issuer ?? new URL(idp.authorization_endpoint).origin;
  const { idpMetadataOf } = await loadSamlSp();
  return (await idpMetadataOf(context, await metadataSourceOf(context, idp))).entityId;
}

export async function metadataSourceOf(context: TenantContext, idp: TrustedIdp): Promise<MetadataSource> {
  if (!('metadata' in idp)) return { metadataUrl: await issuerOf(context, idp) };
  return isFetched(idp) ? { metadataUrl: idp.metadata } : { metadataXml: idp.metadata };
}

/**
 * The IdP with that issuer, or else a list of the issuers that there are.
 * Metadata is fetched only if no other IdP matches, and the first match ends the wait.
 */
export async function findByIssuer(
  context: TenantContext,
  idps: TrustedIdp[],
  wanted: string | undefined,
): Promise<{ idp: TrustedIdp } | { choices: string }> {
  const choices = new Map<TrustedIdp, string>();
  const match = async (idp: TrustedIdp): Promise<TrustedIdp> => {
    try {
      const issuer = await issuerOf(context, idp);
      if (issuer === wanted) return idp;
      choices.set(idp, quote(issuer));
    } catch (error) {
      choices.set(idp, `that of ${idp.name}, which is unknown (${messageOf(error)})`);
    }
    throw new Error('No match');
  };
  for (const group of [idps.filter((idp) => !isFetched(idp)), idps.filter(isFetched)]) {
    const idp = await Promise.any(group.map(match)).catch(() => undefined);
    if (idp) return { idp };
  }
  return { choices: idps.map((idp) => choices.get(idp)).join(', ') || 'none' };
}

function isFetched(idp: TrustedIdp): boolean {
  return 'metadata' in idp && !idp.metadata.startsWith('<');
}
