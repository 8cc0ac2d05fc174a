import type { TenantContext } from '../../core/http/context.ts';
import type { AuthorizationRequest } from './authorization-request.ts';
import type { Claims } from './claims.ts';
import type { Client } from './clients.ts';
import type { Grant } from './grants.ts';
import type { Issuance } from './id-tokens.ts';
import type { ReturnAddress } from './return-address.ts';

/** The points at which OIDC and OAuth let a higher layer change an answer, or throw a `Refusal` in its place. */
export interface OidcSeam {
  /** Runs once a request is granted, before its answer goes back to the app. */
  changeReturnAddress(context: TenantContext, request: AuthorizationRequest): ReturnAddress;
  /** Runs before the grant is read, so a code or refresh token is not spent if this refuses. */
  beforeTokens(context: TenantContext, client: Client): Promise<void> | undefined;
  beforeRefresh(context: TenantContext, grant: Grant): void;
  /** Gives an ID token in place of the usual one, or undefined to leave the signing to the protocol. */
  signIdToken(
    context: TenantContext,
    issuance: Issuance,
    claims: Claims,
  ): string | Promise<string> | undefined;
  changeUserinfo(context: TenantContext, client: Client, claims: Claims): Claims;
}

declare module '../../core/seams.ts' {
  interface Seams {
    oidc: OidcSeam;
  }
}
