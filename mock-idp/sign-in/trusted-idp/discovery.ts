import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { listTrustedIdps, trustedIdpById } from '../../core/directory/trusted-idps.ts';

export interface Discovered {
  idp: TrustedIdp;
  way: 'login-button' | 'user-attribute' | 'email-domain' | 'initiate-url' | 'default-idp';
  /** Who the user is, for an IdP that takes a hint. */
  hint?: string;
}

/**
 * A known user goes to the Trusted IdP that their account names. The email domain decides only for a user who
 * has no account.
 */
export function discoverByIdentifier(view: TenantView, identifier: string): Discovered | undefined {
  const user = directory.users.find(view, identifier);
  if (user) {
    const idp = trustedIdpById(view, user.trusted_idp);
    // A sAMAccountName means nothing outside the hub's own directory.
    const hint = identifier.toLowerCase() === user.username.toLowerCase() ? identifier : user.email;
    return idp && { idp, way: 'user-attribute', hint };
  }
  const domain = /.@([^@]+)$/.exec(identifier.trim().toLowerCase())?.[1] ?? '';
  const idp = listTrustedIdps(view).find(({ email_domains }) => email_domains.includes(domain));
  return idp && { idp, way: 'email-domain', hint: identifier };
}
