// The weaknesses that an OIDC sign-in shows without any fault.
import type { TraceStep } from '../../control/types.ts';
import { parameter, redemptions } from './read-trace.ts';
import type { Finding } from './result.ts';

const MIN_VERIFIER_LENGTH = 43;

/** `request` is the app's authorization request. */
export function oidcFindings({ request }: TraceStep, steps: TraceStep[]): Finding[] {
  const lacks = (name: string): boolean => parameter(request, name) === undefined;
  const isCode = parameter(request, 'response_type') === 'code';
  const redemption = redemptions(steps).at(-1);
  const verifier = redemption && parameter(redemption.request, 'code_verifier');
  const details = {
    'no-state':
      lacks('state') &&
      'The request has no state. Unless PKCE or a nonce ties the callback to the browser, another site can sign the user in as someone else (RFC 9700 §2.1).',
    'no-nonce':
      lacks('nonce') &&
      'The request has no nonce, so the ID token is not tied to this sign-in. The code flow allows that (OpenID Connect Core §3.1.2.1).',
    'no-pkce':
      isCode &&
      lacks('code_challenge') &&
      'The request has no code_challenge. PKCE is required of public clients, and recommended for all others (RFC 9700 §2.1.1).',
    'implicit-flow':
      !isCode &&
      'The app uses the implicit flow, in which tokens pass through the browser. Use the code flow with PKCE (RFC 9700 §2.1.2).',
    'short-verifier':
      verifier !== undefined &&
      verifier.length < MIN_VERIFIER_LENGTH &&
      `The code_verifier has ${verifier.length} characters, and should have ${MIN_VERIFIER_LENGTH} to 128 (RFC 7636 §4.1).`,
  };
  return Object.entries(details).flatMap(([name, detail]) => (detail ? [{ name, detail }] : []));
}
