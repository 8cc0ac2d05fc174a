// The hub as the service provider of a SAML Trusted IdP.
import type { TrustedIdp } from '../config/trusted-idp-schema.ts';
import { listTrustedIdps } from '../directory/trusted-idps.ts';
import type { TenantContext } from '../http/context.ts';
import { quote, quoteAll, Refusal } from '../refusal.ts';
import { acceptResponse, type Connection, postedResponse, requestSignIn } from '../saml/service-provider.ts';
import { type Arrival, type Departure, issuerOf, returnUrl } from './upstream.ts';

export function departBySaml(
  context: TenantContext,
  { idp, signInId, hint, fresh }: Departure,
): Promise<Response> {
  return requestSignIn(context, connectionTo(context, idp), {
    state: signInId,
    subject: hint,
    forceAuthn: fresh,
  });
}

export async function arriveBySaml(context: TenantContext): Promise<Arrival> {
  const { response, relayState } = postedResponse(context);
  const idp = findSender(context, response.claimedIssuer);
  const { assertion, state } = await acceptResponse(context, connectionTo(context, idp), response);
  const attributes = Object.fromEntries(assertion.attributes);
  return { idp, signInId: state, relayState, identifier: assertion.nameId, attributes };
}

function connectionTo(context: TenantContext, idp: TrustedIdp): Connection {
  return { entityId: context.base, acsUrl: returnUrl(context), metadataUrl: issuerOf(context, idp) };
}

function findSender(context: TenantContext, issuer: string | undefined): TrustedIdp {
  const idps = listTrustedIdps(context).filter(({ protocol }) => protocol === 'saml');
  const idp = idps.find((candidate) => issuerOf(context, candidate) === issuer);
  if (idp) return idp;
  throw new Refusal({
    title: 'The SAML response has the wrong issuer',
    cause: `Its Issuer is ${quote(issuer)}. The SAML issuers that ${context.tenant.name} trusts are: ${quoteAll(idps.map((each) => issuerOf(context, each)))}.`,
    fix: "Add the sender to the tenant's trusted_idps.",
  });
}
