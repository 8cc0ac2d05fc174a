import * as z from 'zod';
import type { TenantContext } from '../../core/http/context.ts';
import { Refusal } from '../../formats/refusal.ts';
import { readOwnJwt } from './jwt.ts';

// Only an ID token has auth_time, which keeps an access token from passing as one.
const hintClaims = z.object({
  sub: z.string(),
  aud: z.string(),
  auth_time: z.number(),
  sid: z.string().optional(),
});

export type IdTokenHint = z.output<typeof hintClaims>;

/** An expired ID token is still a good hint. */
export async function readIdTokenHint(
  context: TenantContext,
  parameters: URLSearchParams,
): Promise<IdTokenHint | undefined> {
  const token = parameters.get('id_token_hint');
  if (!token) return undefined;
  const hint = hintClaims.safeParse(await readOwnJwt(context, token)).data;
  if (hint) return hint;
  const cause = `The id_token_hint is not an ID token that ${context.tenant.name} signed.`;
  throw new Refusal({
    reason: 'invalid-id-token-hint',
    code: 'invalid_request',
    title: 'could not validate id_token_hint',
    cause,
  });
}
