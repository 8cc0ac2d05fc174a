import type { FaultName } from '../../mock-idp/control/faults/catalogue.ts';

const CAUSES: Partial<Record<FaultName, RegExp>> = {
  'id-token-wrong-issuer': /issuer \(iss\).*\/oidc\/2-other/,
  'id-token-wrong-audience': /audience \(aud\).*portal-other/,
  'id-token-wrong-nonce': /nonce is ".*-other"/,
  'id-token-missing-nonce': /nonce/,
  'id-token-bad-signature': /signature does not match/,
  'id-token-alg-none': /\(alg\) is "none".*RS256/,
  'id-token-unknown-kid': /no such key/,
  'id-token-hs256-public-key': /\(alg\) is "HS256".*RS256/,
  'id-token-embedded-key': /no such key/,
  'id-token-expired': /expired/,
  'id-token-missing-exp': /expiry \(exp\)/,
  'id-token-missing-sub': /subject \(sub\)/,
  'id-token-missing-iat': /issue time \(iat\)/,
  'id-token-wrong-at-hash': /at_hash/,
  'id-token-missing-at-hash': /at_hash/,
  'wrong-state': /state matches no sign-in/,
  'missing-state': /state is missing/,
  'wrong-response-issuer': /response's issuer \(iss\).*\/oidc\/2-other/,
  'access-denied': /access_denied/,
  'token-endpoint-error': /server_error/,
  'token-endpoint-rate-limited': /too_many_requests/,
  'userinfo-wrong-sub': /was not used.*subject \(sub\) differs/,
  'userinfo-endpoint-error': /was not used.*HTTP 500/,
  'refresh-token-revoked': /invalid_grant/,
  'refresh-wrong-sub': /\bsub\b/,
};

/** The portal's words for the fault, so that a refusal for another reason fails the test. */
export function causeOf(name: FaultName) {
  const cause = CAUSES[name];
  if (!cause) throw new Error(`Add the portal's words for ${name} to e2e/faults/causes.ts.`);
  return cause;
}
