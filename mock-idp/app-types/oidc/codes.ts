import type { TenantContext } from '../../core/http/context.ts';
import { revoke } from '../../core/sandbox/revocations.ts';
import { withMark } from '../../core/sandbox/sandbox-mark.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { hashOf } from '../../formats/oidc-hashes.ts';
import { invalidGrant } from './errors.ts';
import { type Grant, GRANT_ID_LENGTH } from './grants.ts';

const CODE_SECONDS = 600;
const CODE_LENGTH = 43;

export interface CodeGrant {
  grant: Grant;
  redirectUri: string;
  nonce?: string;
  codeChallenge?: string;
}

const codes = defineTable<CodeGrant>('codes', CODE_SECONDS);

/** A code is its grant's id followed by a keyed hash. The mock can then recognise a spent code without storing it. */
function codeOf(context: TenantContext, grantId: string): string {
  const proof = hashOf(`${context.sandbox.secret} ${context.party} ${grantId}`);
  return withMark(context, (grantId + proof).slice(0, CODE_LENGTH));
}

export function issueCode(context: TenantContext, codeGrant: CodeGrant): string {
  codes.put(context, codeGrant.grant.id, codeGrant);
  return codeOf(context, codeGrant.grant.id);
}

export function findCode(context: TenantContext, code: string): CodeGrant {
  const grantId = code.slice(0, GRANT_ID_LENGTH);
  if (code === codeOf(context, grantId)) {
    const found = codes.get(context, grantId);
    if (found) return found;
    // RFC 6749 §4.1.2: a second use revokes the first one's tokens.
    revoke(context, grantId);
  }
  throw invalidGrant(
    'unknown-code',
    `The code is unknown, was used before, or is over ${CODE_SECONDS / 60} minutes old.`,
  );
}

export function spendCode(context: TenantContext, { grant }: CodeGrant): void {
  codes.take(context, grant.id);
}
