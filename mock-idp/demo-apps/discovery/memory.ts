// The three cookies that remember which IdP a browser uses.
import { stringifySetCookie } from 'cookie';
import type { Context } from '../../core/http/context.ts';
import { clearCookie, readCookie, requestCookies, setCookie } from '../../core/http/cookies.ts';
import { toBase64 } from '../../formats/base64.ts';
import { type Registration, registrationsOf } from '../saml-app-registrations.ts';
import { ownStartPage } from './customers.ts';

const YEAR_SECONDS = 365 * 24 * 3600;
const CHOICE = 'idp';
const START_PAGE = 'start_page';
/** SAML profiles §4.3.1: this cookie lists entity ids in base64, separated by spaces, with the most recent last. */
const COMMON_DOMAIN = '_saml_idp';

export function rememberChoice(context: Context, { tenant }: Registration): void {
  setCookie(context, CHOICE, tenant.key, YEAR_SECONDS);
}

export function rememberedChoice(context: Context): Registration | undefined {
  return registrationsOf(context).find(({ tenant }) => tenant.key === readCookie(context, CHOICE));
}

export function rememberStartPage(context: Context, customer: Registration, named?: string): void {
  const url = ownStartPage(context, customer, named);
  if (url) setCookie(context, START_PAGE, url, YEAR_SECONDS);
}

export function rememberedStartPage(context: Context): { customer: Registration; url: string } | undefined {
  return registrationsOf(context).flatMap((customer) => {
    const url = ownStartPage(context, customer, readCookie(context, START_PAGE));
    return url ? [{ customer, url }] : [];
  })[0];
}

export function addToCommonDomain(context: Context, customer: Registration): void {
  const entry = entryOf(customer);
  const entries = [...commonDomainEntries(context).filter((other) => other !== entry), entry];
  setCommonDomain(context, entries.join(' '), YEAR_SECONDS);
}

export function latestInCommonDomain(context: Context): Registration | undefined {
  const customers = registrationsOf(context);
  return commonDomainEntries(context)
    .flatMap((entry) => customers.filter((customer) => entryOf(customer) === entry))
    .at(-1);
}

export function forget(context: Context): void {
  clearCookie(context, CHOICE);
  clearCookie(context, START_PAGE);
  setCommonDomain(context, '', 0);
}

function entryOf({ metadataUrl }: Registration): string {
  return toBase64(new TextEncoder().encode(metadataUrl));
}

function commonDomainEntries({ request }: Context): string[] {
  return requestCookies(request)[COMMON_DOMAIN]?.split(' ').filter(Boolean) ?? [];
}

function setCommonDomain(context: Context, value: string, maxAge: number): void {
  const cookie = { name: COMMON_DOMAIN, value, maxAge, path: '/', httpOnly: true };
  context.headers.push(['set-cookie', stringifySetCookie(cookie)]);
}
