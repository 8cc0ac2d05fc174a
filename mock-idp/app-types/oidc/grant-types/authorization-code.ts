import type { TenantContext } from '../../../core/http/context.ts';
import { hashOf } from '../../../formats/oidc-hashes.ts';
import { quote } from '../../../formats/refusal.ts';
import { checkSameApi } from '../apis.ts';
import type { Client } from '../clients.ts';
import { type CodeGrant, findCode, spendCode } from '../codes.ts';
import { invalidGrant, requireParameter } from '../errors.ts';
import { checkGrant } from '../grants.ts';
import { issueTokens, type Tokens } from '../tokens.ts';

export function redeemCode(context: TenantContext, client: Client): Promise<Tokens> {
  const code = findCode(context, requireParameter(context.form, 'code'));
  const user = checkGrant(context, code.grant, client);
  checkSameRedirectUri(context, code);
  checkCodeVerifier(context, code);
  checkSameApi(context, client, code.grant);
  spendCode(context, code);
  return issueTokens(
    context,
    { grant: code.grant, client, user, nonce: code.nonce },
    { idToken: !client.oauth },
  );
}

function checkSameRedirectUri({ form }: TenantContext, { redirectUri }: CodeGrant): void {
  const received = requireParameter(form, 'redirect_uri');
  if (received === redirectUri) return;
  throw invalidGrant(
    'redirect-uri-changed',
    `The redirect_uri is ${quote(received)}, but the code was issued for ${quote(redirectUri)}.`,
  );
}

function checkCodeVerifier({ form, step }: TenantContext, { codeChallenge }: CodeGrant): void {
  const verifier = form.get('code_verifier') || undefined;
  if (verifier === undefined && codeChallenge === undefined) return;
  if (verifier === undefined)
    throw invalidGrant(
      'missing-code-verifier',
      'The code was issued with a code_challenge, and no code_verifier came.',
    );
  // RFC 9700 §2.1.1: a verifier without a challenge is a downgrade.
  if (hashOf(verifier) !== codeChallenge) {
    throw invalidGrant(
      'wrong-code-verifier',
      `The code_verifier hashes to ${quote(hashOf(verifier))}; the code_challenge was ${quote(codeChallenge)}.`,
    );
  }
  if (verifier.length < 43) {
    step.notes.push({
      kind: 'warning',
      text: `The code_verifier has ${verifier.length} characters; RFC 7636 asks for 43 to 128.`,
    });
  }
}
