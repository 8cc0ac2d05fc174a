// The hub as the service provider of a SAML Trusted IdP.
import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import { listTrustedIdps } from '../../core/directory/trusted-idps.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { loadSamlSp } from '../saml-sp/load.ts';
import type { Connection } from '../saml-sp/service-provider.ts';
import { findByIssuer, metadataSourceOf } from './issuers.ts';
import { type UpstreamAnswer, type UpstreamRequest, returnUrl } from './upstream.ts';

export async function startSamlSignIn(
  context: TenantContext,
  { idp, signInId, hint, fresh }: UpstreamRequest,
): Promise<Response> {
  const { requestSignIn } = await loadSamlSp();
  return requestSignIn(context, await connectionTo(context, idp), {
    state: signInId,
    subject: hint,
    forceAuthn: fresh,
  });
}

export async function acceptSamlAnswer(context: TenantContext): Promise<UpstreamAnswer> {
  const { acceptResponse, postedResponse } = await loadSamlSp();
  const { response, relayState } = postedResponse(context);
  const idp = await findSender(context, response.claimedIssuer);
  const { assertion, state } = await acceptResponse(context, await connectionTo(context, idp), response);
  const { nameId, authenticatedAt } = assertion;
  const attributes = new Map([['NameID', [nameId]], ...assertion.attributes]);
  return {
    idp,
    signInId: state,
    relayState,
    identifier: nameId,
    subject: nameId,
    authenticatedAt,
    attributes,
  };
}

export async function publishHubMetadata(context: TenantContext): Promise<Response> {
  const { publishSpMetadata } = await loadSamlSp();
  return publishSpMetadata(context, { acsUrl: returnUrl(context) });
}

async function connectionTo(context: TenantContext, idp: TrustedIdp): Promise<Connection> {
  return { entityId: context.base, acsUrl: returnUrl(context), ...(await metadataSourceOf(context, idp)) };
}

async function findSender(context: TenantContext, issuer: string | undefined): Promise<TrustedIdp> {
  const idps = listTrustedIdps(context).filter(({ protocol }) => protocol === 'saml');
  const found = await findByIssuer(context, idps, issuer);
  if ('idp' in found) return found.idp;
  throw new Refusal({
    reason: 'saml-wrong-issuer',
    title: 'The SAML response has the wrong issuer',
    cause: `Its Issuer is ${quote(issuer)}. The SAML issuers that ${context.tenant.name} trusts are: ${found.choices}.`,
    fix: "Add the sender to the tenant's trusted_idps.",
  });
}
