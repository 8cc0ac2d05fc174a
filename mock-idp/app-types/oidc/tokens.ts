import type { TenantContext } from '../../core/http/context.ts';
import { issueAccessToken } from './access-tokens.ts';
import { type Issuance, issueIdToken } from './id-tokens.ts';
import { issueRefreshToken } from './refresh-tokens.ts';

export interface Tokens {
  access_token: string;
  expires_in: number;
  id_token?: string;
  refresh_token?: string;
  token_type: 'Bearer';
}

export interface TokenOptions {
  idToken: boolean;
  /** A subset of the grant's scopes, which narrows only the access token. */
  scopes?: string[];
}

export async function issueTokens(
  context: TenantContext,
  issuance: Issuance,
  { idToken, scopes }: TokenOptions,
): Promise<Tokens> {
  const { grant, client } = issuance;
  const refreshToken = issueRefreshToken(context, grant);
  const accessToken = await issueAccessToken(context, scopes ? { ...grant, scopes } : grant, client);
  return {
    access_token: accessToken,
    expires_in: client.settings.access_token_ttl,
    id_token: idToken ? await issueIdToken(context, issuance, { accessToken, refreshToken }) : undefined,
    refresh_token: refreshToken,
    token_type: 'Bearer',
  };
}
