import type { Context } from '../../core/http/context.ts';
import { redirect } from '../../core/http/replies.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { loadSamlSp } from '../../sign-in/saml-sp/load.ts';
import { signInVisitor } from '../app-session.ts';
import { type Registration, registrationsOf } from '../saml-app-registrations.ts';
import { addToCommonDomain, rememberChoice, rememberStartPage } from './memory.ts';
import { byProbing } from './ways.ts';

export async function consumeAssertion(context: Context): Promise<Response> {
  const { acceptResponse, postedResponse, takeDeclinedProbe } = await loadSamlSp();
  const { response } = postedResponse(context);
  const customer = findSender(context, response.claimedIssuer);
  if (takeDeclinedProbe(context, response)) return byProbing(context, customer);
  const { assertion, state } = await acceptResponse(context, customer, response);
  signInVisitor(context, {
    email: assertion.nameId,
    attributes: [...assertion.attributes],
    discovery: { idpName: customer.tenant.name, way: state },
  });
  rememberChoice(context, customer);
  rememberStartPage(context, customer, assertion.attributes.get('ssoStartPage')?.[0]);
  // In a real federation the IdP does this, by a detour through the common domain.
  addToCommonDomain(context, customer);
  return redirect(context, `${context.base}/`);
}

function findSender(context: Context, issuer: string | undefined): Registration {
  const customers = registrationsOf(context);
  const customer = customers.find(({ metadataUrl }) => metadataUrl === issuer);
  if (customer) return customer;
  throw new Refusal({
    reason: 'saml-wrong-issuer',
    title: 'The SAML response has the wrong issuer',
    cause: `Its Issuer is ${quote(issuer)}. The app trusts ${quoteAll(customers.map((each) => each.metadataUrl))}.`,
    fix: `Give the sender an app whose acs_url is ${context.base}/acs.`,
  });
}
