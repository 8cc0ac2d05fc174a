// The IdPs that the app can choose between.
import { directory } from '../../core/directory/directory.ts';
import { viewOf } from '../../core/directory/tenant-view.ts';
import type { Context } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import type { Registration } from '../saml-app-registrations.ts';

export function requireCustomer(customers: Registration[], key: string | null | undefined): Registration {
  const customer = customers.find(({ tenant }) => tenant.key === key);
  if (customer) return customer;
  throw new Refusal({
    reason: 'app-unknown-idp',
    status: 404,
    title: 'Unknown identity provider',
    cause: `The app has no customer ${quote(key)}.`,
    fix: `Use one of: ${quoteAll(customers.map(({ tenant }) => tenant.key))}.`,
  });
}

/** The domains of the users who sign in at the tenant itself. */
export function emailDomains(context: Context, { tenant }: Registration): string[] {
  const own = directory.users.list(viewOf(context, tenant)).filter((user) => !user.trusted_idp);
  return [...new Set(own.map((user) => domainOf(user.email)))];
}

export function domainOf(email: string): string {
  return email.slice(email.lastIndexOf('@') + 1).toLowerCase();
}

export function matching(customers: Registration[], typed: string): Registration[] {
  const wanted = typed.trim().toLowerCase();
  return wanted ? customers.filter(({ tenant }) => tenant.name.toLowerCase().includes(wanted)) : [];
}

/** The app's address on the customer's own host: that of its `base_url`, else `<key>.localhost`. */
export function customUrl({ root, party }: Context, { tenant }: Registration): URL | undefined {
  const home = new URL(root);
  const base = tenant.base_url ? new URL(tenant.base_url) : undefined;
  if (base && base.host !== home.host) return new URL(`/${party}/`, base);
  if (home.hostname !== 'localhost') return undefined;
  return new URL(`${root.replace('localhost', `${tenant.key}.localhost`)}/${party}/`);
}

/** The app follows an ssoStartPage only if the URL belongs to the IdP that sent it. */
export function ownStartPage(context: Context, { idpBase }: Registration, named = ''): string | undefined {
  const url = URL.parse(absoluteUrl(context, named))?.href;
  return url?.startsWith(`${idpBase}/`) ? url : undefined;
}
