// The hosts `api.us.<domain>` and `api.eu.<domain>`. The credential or the token picks the tenant.
import * as z from 'zod';
import { isForm } from '../core/http/body.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { parseJson } from '../core/http/fetch-json.ts';
import { createRouter } from '../core/http/router.ts';
import type { Claim, SharedService } from '../core/http/shared-host.ts';
import { quote } from '../formats/refusal.ts';
import { type Presented, readHeader } from './client-credentials.ts';
import { bearerToken } from './require-scope.ts';
import { findPair } from './tokens.ts';

const field = z.string().optional().catch(undefined);
const tokenRequest = z
  .object({ grant_type: field, access_token: field, client_id: field, client_secret: field })
  .catch({});

/** Offers those of a tenant's routes that are part of the API. */
export function apiHost(tenantRoutes: Route[]): SharedService {
  return { router: createRouter(tenantRoutes.filter(({ path }) => /^\/(api|auth)\//.test(path))), claim };
}

function claim(context: Context, candidates: TenantContext[]): Claim | undefined {
  const { request, path, form, body } = context;
  if (!path.startsWith('/auth/oauth2/')) return byToken(candidates, bearerToken(request));
  const fields = tokenRequest.parse(isForm(request) ? Object.fromEntries(form) : parseJson(body));
  if (fields.grant_type === 'refresh_token') return byToken(candidates, fields.access_token);
  try {
    return byCredential(candidates, readHeader(context) ?? fields);
  } catch {
    // The route refuses a header that cannot be read.
    return undefined;
  }
}

function byToken(candidates: TenantContext[], token: string | undefined): Claim | undefined {
  if (!token) return undefined;
  return { clue: 'The access token', owners: candidates.filter((each) => findPair(each, token)) };
}

/** Tenants may share a client id, and the secret then tells them apart. */
function byCredential(candidates: TenantContext[], presented: Presented): Claim | undefined {
  const { client_id: id, client_secret: secret } = presented;
  if (id === undefined) return undefined;
  const secretAt = ({ tenant }: TenantContext): string | undefined =>
    tenant.api_credentials.find(({ client_id }) => client_id === id)?.client_secret;
  const holders = candidates.filter((each) => secretAt(each) !== undefined);
  const owners = holders.filter((each) => secretAt(each) === secret);
  return {
    clue: `The API credential ${quote(id)}`,
    owners: owners.length > 0 ? owners : holders.slice(0, 1),
  };
}
