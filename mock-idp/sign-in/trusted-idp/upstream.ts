// The types that the hub's SAML and OAuth clients share: a request to a Trusted IdP, and its answer.
import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import type { TenantContext } from '../../core/http/context.ts';

export interface UpstreamRequest {
  idp: TrustedIdp;
  signInId: string;
  /** The login hint. It is set only if the Trusted IdP has `send_login_hint` on. */
  hint?: string;
  /** The IdP must authenticate the user anew. */
  fresh: boolean;
  /** In seconds. Only OIDC can pass it on. */
  maxAge?: number;
}

/** A Trusted IdP's answer, after every check of its protocol. */
export interface UpstreamAnswer {
  idp: TrustedIdp;
  /** The sign-in that asked for it. An IdP-initiated response has none. */
  signInId?: string;
  relayState?: string;
  /** The NameID, or the email claim: what the hub finds the user by. */
  identifier: string;
  /** The IdP's stable identifier for the user. */
  subject: string;
  /** When the IdP authenticated the user, in milliseconds, if it says so. */
  authenticatedAt?: number;
  /** SAML attributes or claims. */
  attributes: Map<string, string[]>;
}

/** The hub's ACS, and its redirect URI. */
export function returnUrl(context: TenantContext): string {
  return `${context.base}/access/idp`;
}
