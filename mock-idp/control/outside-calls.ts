// A call that leaves the mock has no route. It is labelled by what the config or the provider says its URL is for.
import * as z from 'zod';
import type { TrustedIdp } from '../config/trusted-idp-schema.ts';
import type { Context } from '../core/http/context.ts';
import { parseJson } from '../core/http/fetch-json.ts';
import { OUTSIDE, type Step, type StepRoute } from '../core/sandbox/trace.ts';

type Endpoint = [url: string | undefined, route: StepRoute];

const USERINFO: StepRoute = { label: 'token → userinfo' };
const discoveryDocument = z.object({ jwks_uri: z.string(), userinfo_endpoint: z.string().optional() });

/** What each known URL of an outside IdP is for. A token request needs no entry, because its grant names it. */
export function outsideRoutes({ runtime, sandbox }: Context): Map<string, StepRoute> {
  const idps = [...runtime.world.tenants.values()].flatMap((tenant) => tenant.trusted_idps);
  const endpoints = [
    ...idps.flatMap(configuredEndpoints),
    ...sandbox.trace.steps.flatMap(discoveredEndpoints),
  ];
  return new Map(
    endpoints.flatMap(([url = '', route]) => (URL.canParse(url) ? [[new URL(url).href, route]] : [])),
  );
}

function configuredEndpoints(idp: TrustedIdp): Endpoint[] {
  if ('metadata' in idp) return [[idp.metadata, { label: 'SAML metadata', purpose: 'lookup' }]];
  if ('userinfo_endpoint' in idp) return [[idp.userinfo_endpoint, USERINFO]];
  if (!('issuer' in idp)) return [];
  // OIDC Discovery §4.
  const url = `${idp.issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  return [[url, { label: 'OIDC configuration', purpose: 'lookup' }]];
}

function discoveredEndpoints({ to, sent = '' }: Step): Endpoint[] {
  const document = to === OUTSIDE && discoveryDocument.safeParse(parseJson(sent)).data;
  if (!document) return [];
  return [
    [document.jwks_uri, { label: 'Signing keys (JWKS)', purpose: 'lookup' }],
    [document.userinfo_endpoint, USERINFO],
  ];
}
