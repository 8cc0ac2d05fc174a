// The hub as the client of an OIDC or plain OAuth Trusted IdP. Both answer at the same redirect URI.
import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import { directory } from '../../core/directory/directory.ts';
import { viewOf } from '../../core/directory/tenant-view.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { randomText } from '../../formats/random.ts';
import { defineCodeFlow } from '../oauth-client/code-flow.ts';
import { type OidcAttempt, readClaims } from '../oauth-client/id-token.ts';
import { attributesOf, fetchProfile, requireEmail } from '../oauth-client/profile.ts';
import {
  type Client,
  type Credentials,
  discoverProvider,
  type OAuthProvider,
  tenantOAuthProvider,
} from '../oauth-client/provider.ts';
import { namesReadBy } from './attribute-mapping.ts';
import { issuerOf } from './issuers.ts';
import { type UpstreamAnswer, type UpstreamRequest, returnUrl } from './upstream.ts';

type Attempt = (OidcAttempt | Client<OAuthProvider>) & { idp: TrustedIdp; signInId: string };

const flow = defineCodeFlow<Attempt>('trusted-idp-attempts');

export async function startOAuthSignIn(
  context: TenantContext,
  { idp, signInId, hint, fresh, maxAge }: UpstreamRequest,
): Promise<Response> {
  const issuer = await issuerOf(context, idp);
  const credentials = credentialsAt(context, idp);
  const attempt = { idp, signInId, providerName: idp.name, credentials, redirectUri: returnUrl(context) };
  const scope = 'scope' in idp ? idp.scope : undefined;
  const wishes = { login_hint: hint, prompt: fresh ? 'login' : undefined };
  if (idp.protocol === 'oauth') {
    const provider = 'tenant' in idp ? tenantOAuthProvider(issuer) : idp;
    return flow.start(context, { ...attempt, provider }, { scope, ...wishes });
  }
  const provider = await discoverProvider(context, issuer);
  const nonce = randomText(32);
  return flow.start(
    context,
    { ...attempt, provider, nonce },
    { scope: oidcScope(scope), nonce, max_age: maxAge?.toString(), ...wishes },
  );
}

export async function acceptOAuthAnswer(context: TenantContext): Promise<UpstreamAnswer> {
  const { attempt, tokens } = await flow.finish(context);
  const { idp, signInId } = attempt;
  const profile =
    'nonce' in attempt
      ? await readClaims(context, attempt, tokens, ['email', ...namesReadBy(idp.jit?.attributes ?? [])])
      : await fetchProfile(context, attempt.provider.userinfo_endpoint, tokens);
  const identifier = requireEmail(attempt, profile);
  if (profile.email_verified === false) {
    context.step.notes.push({ kind: 'warning', text: `${idp.name} has not verified ${identifier}.` });
  }
  const attributes = new Map(attributesOf(profile));
  const subject = attributes.get('sub')?.[0] ?? attributes.get('id')?.[0] ?? identifier;
  const authenticatedAt =
    'nonce' in attempt && typeof profile.auth_time === 'number' ? profile.auth_time * 1000 : undefined;
  return { idp, signInId, identifier, subject, authenticatedAt, attributes };
}

function oidcScope(scope = 'profile email'): string {
  return [...new Set(['openid', ...scope.split(/\s+/)])].join(' ');
}

function credentialsAt(context: TenantContext, idp: TrustedIdp): Credentials {
  if ('client_id' in idp) return idp;
  const spoke = 'tenant' in idp && context.runtime.world.tenants.get(idp.tenant);
  const app = spoke ? directory.apps.get(viewOf(context, spoke), idp.app_id) : undefined;
  const credentials = app?.oidc ?? app?.oauth;
  if (!credentials) throw new Error(`The config check let ${idp.name} pass without a client`);
  return credentials;
}
