// Checks that an AuthnRequest comes from the app. A failure shows a page, since the request's addresses cannot be trusted.
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import type { AuthnRequest } from '../../formats/saml/authn-request.ts';
import { endpointOf } from '../../formats/saml/destination.ts';
import { idpAddresses, type SamlApp } from './addresses.ts';

export function checkSigned(app: SamlApp, signed: boolean): void {
  if (signed || !app.saml.require_signed_requests) return;
  throw new Refusal({
    reason: 'saml-request-unsigned',
    title: 'The SAML request is not signed',
    cause: `It has no signature, and ${app.name} (app ${app.id}) requires one.`,
    fix: "Sign the query (HTTP-Redirect) or the XML (HTTP-POST), or turn off the app's require_signed_requests.",
  });
}

export function checkIssuer(context: TenantContext, app: SamlApp, { issuer }: AuthnRequest): void {
  const expected = absoluteUrl(context, app.saml.entity_id);
  if (issuer === expected) return;
  throw new Refusal({
    reason: 'saml-request-wrong-issuer',
    title: 'The SAML request has the wrong issuer',
    cause: `Its Issuer is ${quote(issuer)}, and the entity id of ${app.name} (app ${app.id}) is ${quote(expected)}.`,
    fix: "Send that Issuer, or change the app's entity_id.",
  });
}

// SAML core §3.2.1. Bindings §3.4.5.2 and §3.5.5.2: a signed request must name it.
export function checkDestination(
  context: TenantContext,
  app: SamlApp,
  { destination }: AuthnRequest,
  signed: boolean,
): void {
  const { redirectSsoUrl, postSsoUrl } = idpAddresses(context, app);
  const endpoint = endpointOf(destination ?? '');
  if ((!endpoint && !signed) || endpoint === redirectSsoUrl || endpoint === postSsoUrl) return;
  throw new Refusal({
    reason: 'saml-request-wrong-destination',
    title: 'The SAML request has the wrong destination',
    cause: `Its Destination is ${quote(destination)}, and ${quote(redirectSsoUrl)} or ${quote(postSsoUrl)} was expected.`,
    fix: "Take the SSO URL from the app's IdP metadata.",
  });
}

/** SAML core §3.4.1: the registered ACS that the request names, by URL or by index, else the default one. */
export function chooseAcsUrl(
  context: TenantContext,
  app: SamlApp,
  { acsUrl, acsIndex }: AuthnRequest,
): string {
  const { acs_url: preferred, acs_urls: others } = app.saml;
  if (!acsUrl) return absoluteUrl(context, acsIndex && others ? acsByIndex(app, acsIndex) : preferred);
  const registered = new Set(
    [preferred, ...Object.values(others ?? {})].map((url) => absoluteUrl(context, url)),
  );
  if (registered.has(acsUrl)) return acsUrl;
  throw new Refusal({
    reason: 'unregistered-acs-url',
    title: 'The SAML request has an unregistered ACS URL',
    cause: `It asks for the response at ${quote(acsUrl)}, and ${app.name} (app ${app.id}) has registered ${quoteAll(registered)}.`,
    fix: "Ask for a registered URL, exactly as written, or change the app's acs_url.",
    setup: {
      label: `Add this URL to ${app.name}`,
      query: { app: `${context.tenant.key}/${app.id}`, list: 'acs_urls', url: acsUrl },
    },
  });
}

function acsByIndex(app: SamlApp, index: string): string {
  const indexed = new Map(Object.entries(app.saml.acs_urls ?? {}));
  const url = indexed.get(index);
  if (url) return url;
  throw new Refusal({
    reason: 'unregistered-acs-index',
    title: 'The SAML request has an unregistered ACS index',
    cause: `Its AssertionConsumerServiceIndex is ${quote(index)}, and ${app.name} (app ${app.id}) has registered ${quoteAll(indexed.keys())}.`,
    fix: "Ask for a registered index, or add this one to the app's acs_urls.",
  });
}
