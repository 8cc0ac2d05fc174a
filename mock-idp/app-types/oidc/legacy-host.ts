// The hosts `openid-connect.<domain>` and `openid-connect-eu.<domain>`: OneLogin's first issuer, which all tenants
// share. The client id or the token picks the tenant.
import { directory } from '../../core/directory/directory.ts';
import { type Context, parametersOf, type Route, type TenantContext } from '../../core/http/context.ts';
import { redirect } from '../../core/http/replies.ts';
import { createRouter } from '../../core/http/router.ts';
import { asEachTenant, type Claim, type SharedService } from '../../core/http/shared-host.ts';
import { encodeFields } from '../../core/http/urls.ts';
import { quote } from '../../formats/refusal.ts';
import { openAccessToken } from './access-tokens.ts';
import { readCredentials } from './client-authentication.ts';
import { findClient, requireClient } from './clients.ts';
import { ISSUER_HOST, LEGACY_OIDC, OIDC } from './dialects.ts';
import { jwks } from './discovery.ts';
import { readIdTokenHint } from './id-token-hint.ts';
import { readOwnJwt } from './jwt.ts';
import { readReturnAddress } from './return-address.ts';
import { oidcRoutes } from './routes.ts';
import { presentedToken } from './userinfo.ts';

/** The endpoints that work in another way here than at a tenant's own host. */
const OWN_ANSWERS: Record<string, Route['resolve'] | undefined> = {
  '/certs': (context) => jwks(context, asEachTenant(context).filter(hasOidcApp)),
  '/auth'(context) {
    const parameters = new URLSearchParams(parametersOf(context));
    readReturnAddress(context, parameters);
    parameters.set(ISSUER_HOST, context.url.host);
    return handOver(context, parameters);
  },
  async '/logout'(context) {
    const parameters = parametersOf(context);
    const clientId = parameters.get('client_id');
    if (!(await readIdTokenHint(context, parameters)) && clientId) requireClient(context, clientId);
    return handOver(context, parameters);
  },
};

export const legacyOidcHost: SharedService = {
  router: createRouter(
    oidcRoutes
      .filter(({ path }) => !path.startsWith(`${OIDC.path}/`) && !path.includes(':'))
      .map((route) => ({ ...route, resolve: OWN_ANSWERS[endpointOf(route)] ?? route.resolve })),
  ),
  claim,
};

function endpointOf({ path }: { path: string }): string {
  return path.slice(LEGACY_OIDC.path.length).replace(/\/$/, '');
}

/** The session's cookie is on the tenant's own host, so the browser goes on to the same endpoint there. */
function handOver(context: TenantContext, parameters: URLSearchParams): Response {
  return redirect(context, `${context.base}${context.path}?${encodeFields(parameters)}`);
}

function hasOidcApp(context: TenantContext): boolean {
  return directory.apps.list(context).some((app) => app.oidc);
}

async function claim(context: Context, all: TenantContext[]): Promise<Claim | undefined> {
  const candidates = all.filter(hasOidcApp);
  const parameters = parametersOf(context);
  const byClient = (id: string | null | undefined): Claim | undefined =>
    id
      ? { clue: `The client id ${quote(id)}`, owners: candidates.filter((each) => findClient(each, id)) }
      : undefined;
  const byToken = async (token: string | null | undefined, open: Opener): Promise<Claim | undefined> => {
    if (!token) return undefined;
    const opened = await Promise.all(candidates.map((each) => open(each, token)));
    return { clue: 'The token', owners: candidates.filter((_, index) => opened[index]) };
  };
  switch (endpointOf(context)) {
    case '/auth':
      return byClient(parameters.get('client_id'));
    case '/me':
      return byToken(presentedToken(context), openAccessToken);
    case '/logout':
      return (
        (await byToken(parameters.get('id_token_hint'), readOwnJwt)) ??
        byClient(parameters.get('client_id')) ?? {
          clue: 'A sign-out with no id_token_hint and no client_id',
          owners: candidates,
        }
      );
    default:
      return byClient(authenticatingClient(context));
  }
}

type Opener = (context: TenantContext, token: string) => Promise<object | undefined>;

function authenticatingClient(context: Context): string | undefined {
  try {
    return readCredentials(context).id;
  } catch {
    // The route refuses credentials that cannot be read.
    return undefined;
  }
}
