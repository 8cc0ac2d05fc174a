import { randomText } from '../directory/random.ts';
import { revoke } from '../directory/revocations.ts';
import { withMark } from '../directory/sandbox-mark.ts';
import { defineTable } from '../directory/table.ts';
import type { TenantContext } from '../http/context.ts';
import { invalidGrant } from './errors.ts';
import { type Grant, GRANT_ID_LENGTH } from './grants.ts';

const CODE_SECONDS = 600;

export interface CodeGrant {
  grant: Grant;
  redirectUri: string;
  nonce?: string;
  codeChallenge?: string;
}

const codes = defineTable<CodeGrant & { code: string }>('codes', CODE_SECONDS);

/** A code starts with its grant's id, so that a replay can be answered without a record of spent codes. */
export function issueCode(context: TenantContext, codeGrant: CodeGrant): string {
  const code = withMark(context, codeGrant.grant.id + randomText(27));
  codes.put(context, codeGrant.grant.id, { ...codeGrant, code });
  return code;
}

export function findCode(context: TenantContext, code: string): CodeGrant {
  const grantId = code.slice(0, GRANT_ID_LENGTH);
  const found = codes.get(context, grantId);
  if (found?.code === code) return found;
  // RFC 6749 §4.1.2: a second use revokes the first one's tokens.
  if (!found) revoke(context, grantId);
  throw invalidGrant(`The code is unknown, was used before, or is over ${CODE_SECONDS / 60} minutes old.`);
}

export function spendCode(context: TenantContext, { grant }: CodeGrant): void {
  codes.take(context, grant.id);
}
