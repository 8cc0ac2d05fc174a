// Each way in which the app finds out which IdP to ask.
import type { Context } from '../../core/http/context.ts';
import { redirect } from '../../core/http/replies.ts';
import { quote, quoteAll } from '../../formats/refusal.ts';
import { loadSamlSp } from '../../sign-in/saml-sp/load.ts';
import { type Registration, registrationsOf } from '../saml-app-registrations.ts';
import { customUrl, domainOf, emailDomains, requireCustomer } from './customers.ts';
import { latestInCommonDomain, rememberedChoice, rememberedStartPage } from './memory.ts';
import { chooserPage } from './pages.ts';

type Answer = Response | Promise<Response>;

const ASKED = ['button', 'email-domain', 'type-ahead'];

function note(context: Context, way: string, { tenant }: Registration): void {
  context.step.notes.push({ kind: 'discovery', way, idp: tenant.name, asked: ASKED.includes(way) });
}

/**
 * Sends an AuthnRequest. The discovery method is stored as the request's state, so that the app can show it
 * afterwards.
 */
async function ask(
  context: Context,
  way: string,
  customer: Registration,
  subject?: string,
): Promise<Response> {
  const { requestSignIn } = await loadSamlSp();
  note(context, way, customer);
  return requestSignIn(context, customer, { state: way, subject, isPassive: way === 'is-passive' });
}

/** Signs in at the customer whose key came from a button, a search result, the path or the query. */
export function byKey(context: Context, way: string, key: string | null | undefined): Answer {
  return ask(context, way, requireCustomer(registrationsOf(context), key));
}

export function byEmailDomain(context: Context): Answer {
  const email = context.form.get('email')?.trim() ?? '';
  const customers = registrationsOf(context);
  const customer = customers.find(
    (each) => email.includes('@') && emailDomains(context, each).includes(domainOf(email)),
  );
  if (customer) return ask(context, 'email-domain', customer, email);
  const domains = quoteAll(customers.flatMap((each) => emailDomains(context, each)));
  return chooserPage(
    context,
    `No identity provider is known for ${quote(email)}. Use an address at ${domains}.`,
  );
}

export function byCommonDomain(context: Context): Answer {
  const customer = latestInCommonDomain(context);
  if (customer) return ask(context, 'common-domain-cookie', customer);
  return chooserPage(
    context,
    'The common-domain cookie names no identity provider yet. Sign in another way first.',
  );
}

/** Asks the IdP that comes after `declined`, or the first. */
export function byProbing(context: Context, declined?: Registration): Answer {
  const customers = registrationsOf(context);
  const next = customers[customers.findIndex(({ tenant }) => tenant === declined?.tenant) + 1];
  if (next) return ask(context, 'is-passive', next);
  return redirect(context, `${context.base}/probe/none`);
}

export function byCustomDomain(context: Context): Answer | undefined {
  const { url, root } = context;
  const customers = registrationsOf(context);
  const customer = customers.find((each) => customUrl(context, each)?.host === url.host);
  if (customer) return ask(context, 'custom-domain', customer);
  // Without a public URL the mock answers on any host name, but its session cookies are on localhost, so
  // redirect there.
  const aliased = customers.find(({ tenant }) => new URL(root).hostname === `${tenant.key}.localhost`);
  if (!aliased || context.runtime.publicUrl) return undefined;
  const { key } = aliased.tenant;
  return redirect(context, `${context.base.replace(`${key}.localhost`, 'localhost')}/domain/${key}`);
}

export function byDeviceType(context: Context): Answer {
  const [forComputers, forPhones = forComputers] = registrationsOf(context);
  const mobile = /Mobi|Android|iPad/.test(context.request.headers.get('user-agent') ?? '');
  return ask(context, 'device-type', mobile ? forPhones : forComputers);
}

export function byRememberedChoice(context: Context): Answer {
  const customer = rememberedChoice(context);
  if (customer) return ask(context, 'remembered-cookie', customer);
  return chooserPage(context, 'No identity provider is remembered yet. Sign in another way first.');
}

export function byStartPage(context: Context): Answer {
  const start = rememberedStartPage(context);
  if (!start)
    return chooserPage(
      context,
      'No ssoStartPage has arrived yet. Launch the app from an identity provider first.',
    );
  note(context, 'sso-start-page', start.customer);
  return redirect(context, start.url);
}
