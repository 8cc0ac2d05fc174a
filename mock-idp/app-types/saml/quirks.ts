// The ways in which a tenant can act like a stricter SAML product than OneLogin.
import type { Tenant } from '../../core/directory/world.ts';
import { quote, Refusal } from '../../formats/refusal.ts';

export function checkRelayStateQuirk(tenant: Tenant, relayState: string | undefined): void {
  if (!relayState || !tenant.quirks.includes('absolute-relay-state-only')) return;
  if (/^https?:\/\//i.test(relayState) && URL.canParse(relayState)) return;
  throw new Refusal({
    reason: 'relay-state-not-url',
    title: 'RelayState must be a URL',
    cause: `The RelayState is ${quote(relayState)}, and ${tenant.name} takes only an absolute URL.`,
    fix: "Launch by the hub's initiate URL, which needs no RelayState: /access/initiate?iss=…&target_link_uri=….",
  });
}

export function checkSubjectQuirk(tenant: Tenant, subject: string | undefined): void {
  if (!subject || !tenant.quirks.includes('rejects-login-hint')) return;
  throw new Refusal({
    reason: 'subject-not-supported',
    title: 'Subject not supported',
    cause: `The AuthnRequest names ${quote(subject)} in its Subject, and ${tenant.name} takes no login hint.`,
    fix: 'Leave the Subject out. At a hub, turn off send_login_hint for this Trusted IdP.',
  });
}
