import type { CheckName } from '../../auth/sign-in-history.ts';

/** What each action of a sign-in did. Any other action is listed by its type alone. */
export const actionDescriptions: Partial<Record<string, string>> = {
  'auth/attemptCreated': 'Made new random secrets for this sign-in, and put them in the store.',
  'auth/redirectStarted': 'Marked the attempt as pending. Session storage then mirrored it.',
  'auth/attemptsRestored': "Refilled the new page's store from that mirror.",
  'auth/sessionFound': 'Found an earlier session in storage.',
  'auth/sessionResumed': 'Resumed that earlier session.',
  'auth/callbackReceived': 'Took the response out of the address bar.',
  'auth/attemptSpent': 'Removed the matching attempt, so that the response works only once.',
  'auth/signInCompleted': 'Put the verified session in the store.',
};

export const checkDescriptions: Record<CheckName, string> = {
  state: 'The state belongs to an attempt that was pending in this tab.',
  'no-error': 'The response reports no error.',
  discovery: 'The discovery document is from the configured issuer.',
  'response-issuer': 'The response names that issuer too.',
  'code-verifier': 'The provider accepted the code with the PKCE verifier.',
  fragment: "The tokens came in the URL's fragment, not in its query.",
  'token-type': 'The access token is a Bearer token.',
  signature: "One of the provider's keys signed the ID token.",
  subject: 'The ID token names a user (sub).',
  issuer: 'The provider issued the ID token (iss).',
  audience: 'The ID token is meant for this app (aud).',
  'authorized-party': 'The ID token was issued to this app (azp).',
  lifetime: 'The ID token has not expired, and is not dated in the future.',
  'just-issued': 'The ID token was issued within the last few minutes (iat).',
  nonce: 'The ID token repeats the nonce that was sent.',
  'access-token-hash': 'The access token belongs with the ID token (at_hash).',
  'userinfo-subject': 'The userinfo response is about the same user.',
};
