// What the hub's side of each Trusted IdP protocol takes and gives.
import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import type { TenantContext } from '../../core/http/context.ts';

export interface Departure {
  idp: TrustedIdp;
  signInId: string;
  /** Set only where the IdP is to get it. */
  hint?: string;
  /** The IdP must authenticate the user anew. */
  fresh: boolean;
}

/** A Trusted IdP's answer, after every check of its protocol. */
export interface Arrival {
  idp: TrustedIdp;
  /** The sign-in that asked for it. An IdP-initiated response has none. */
  signInId?: string;
  relayState?: string;
  /** The NameID, or the email claim: what the hub finds the user by. */
  identifier: string;
  /** The IdP's own lasting name for the user. */
  subject: string;
  /** SAML attributes or claims. */
  attributes: Map<string, string[]>;
}

/** The hub's ACS, and its redirect URI. */
export function returnUrl(context: TenantContext): string {
  return `${context.base}/access/idp`;
}
