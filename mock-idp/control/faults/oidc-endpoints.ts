// The faults of the authorization, token and userinfo endpoints.
import type { AuthorizationRequest } from '../../app-types/oidc/authorization-request.ts';
import type { Claims } from '../../app-types/oidc/claims.ts';
import type { Client } from '../../app-types/oidc/clients.ts';
import { invalidGrant } from '../../app-types/oidc/errors.ts';
import type { Grant } from '../../app-types/oidc/grants.ts';
import type { ReturnAddress } from '../../app-types/oidc/return-address.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { revoke } from '../../core/sandbox/revocations.ts';
import { type Armed, spendFault } from './armed.ts';
import { nearMiss } from './impostors.ts';
import { askToRetry, causeOf, refusalBy } from './refusals.ts';

const callbackEffects = {
  'wrong-state': (address: ReturnAddress): ReturnAddress => ({ ...address, state: nearMiss(address.state) }),
  'missing-state': (address: ReturnAddress): ReturnAddress => ({ ...address, state: undefined }),
  'wrong-response-issuer': (request: AuthorizationRequest): ReturnAddress => ({
    ...request,
    iss: nearMiss(request.issuer),
  }),
  'access-denied': (_: ReturnAddress, fault: Armed): never => {
    throw refusalBy(fault, 403, 'access_denied', 'End-user does not have access to this application');
  },
};

export function applyCallbackFault(context: TenantContext, address: AuthorizationRequest): ReturnAddress {
  const fault = spendFault(context, address.client.id, callbackEffects, (name) =>
    name.endsWith('-state') && address.state === undefined ? "The app's request had no state." : undefined,
  );
  return fault ? callbackEffects[fault.name](address, fault) : address;
}

const tokenEffects = {
  'token-endpoint-error': fail,
  'token-endpoint-rate-limited': (context: TenantContext, fault: Armed): never => {
    askToRetry(context);
    throw refusalBy(fault, 429, 'too_many_requests', 'rate limit exceeded');
  },
  'token-endpoint-slow': ({ request }: TenantContext, { delay_ms = 0 }: Armed): Promise<void> =>
    pause(delay_ms, request.signal),
};

export function applyTokenFault(context: TenantContext, client: Client): Promise<void> | undefined {
  const fault = spendFault(context, client.id, tokenEffects);
  return fault && tokenEffects[fault.name](context, fault);
}

export function applyRefreshFault(context: TenantContext, grant: Grant): void {
  const fault = spendFault(context, grant.appId, { 'refresh-token-revoked': true });
  if (!fault) return;
  revoke(context, grant.id);
  throw invalidGrant('fault', causeOf(fault));
}

const userinfoEffects = {
  'userinfo-endpoint-error': fail,
  'userinfo-wrong-sub': (claims: Claims): Claims => ({ ...claims, sub: nearMiss(claims.sub) }),
};

export function applyUserinfoFault(context: TenantContext, client: Client, claims: Claims): Claims {
  const fault = spendFault(context, client.id, userinfoEffects);
  return fault ? userinfoEffects[fault.name](claims, fault) : claims;
}

function fail(_: unknown, fault: Armed): never {
  throw refusalBy(fault, 500, 'server_error', 'the server could not handle the request');
}

/** Ends early if the caller hangs up, so that no timer outlives its request. */
function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, signal.aborted ? 0 : milliseconds);
    signal.addEventListener('abort', end);
    function end(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    }
  });
}
