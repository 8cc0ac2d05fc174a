// A sign-in that is under way. Each has its own id, so that two tabs never disturb each other.
import type { MfaDevice } from '../config/mfa-device-schema.ts';
import type { Policy } from '../config/policy-schema.ts';
import type { User } from '../config/schema.ts';
import { policyById, policyOf } from '../core/directory/policies.ts';
import type { TenantContext } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { withQuery } from '../core/http/urls.ts';
import { defineTable } from '../core/sandbox/table.ts';
import { randomText } from '../formats/random.ts';
import { Refusal } from '../formats/refusal.ts';
import { startSession } from './browser-session.ts';
import type { MfaAttempt } from './push.ts';
import { recordSuccess } from './rules.ts';

export const SIGN_IN_SECONDS = 30 * 60;

export interface SignInRequest {
  /** Where the browser goes afterwards. */
  returnTo: string;
  /** A login_hint, or a SAML Subject. */
  hint?: string;
  /** The app that asked for this sign-in, if one did. */
  appId?: number;
  /** The user must authenticate anew, at a Trusted IdP too. */
  fresh?: boolean;
  /** The greatest age, in seconds, that the user's authentication at a Trusted IdP may have. */
  maxAge?: number;
}

export interface MfaStage extends MfaAttempt {
  name: 'mfa';
  /** The user's devices. During enrolment, these are the new devices that the user can choose from. */
  devices: MfaDevice[];
  device: MfaDevice;
  enrolling: boolean;
}

export type Stage = { name: 'identify' } | { name: 'password'; identifier: string } | MfaStage;

export interface SignIn extends SignInRequest {
  id: string;
  stage: Stage;
  /** The policy that the hook chose, and for whom. It holds for this sign-in only. */
  chosenPolicy?: { id: number; userId?: number };
  /** The hint that went to a Trusted IdP, kept in case the IdP has to be asked again. */
  upstreamHint?: string;
  /** When the browser was last sent to a Trusted IdP. */
  upstreamAskedAt?: number;
}

const signIns = defineTable<SignIn>('sign-ins', SIGN_IN_SECONDS);

export function openSignIn(context: TenantContext, request: SignInRequest): SignIn {
  const signIn: SignIn = { ...request, id: randomText(22), stage: { name: 'identify' } };
  signIns.put(context, signIn.id, signIn);
  return signIn;
}

/** Sends the browser to the tenant's sign-in page. */
export function askToSignIn(context: TenantContext, request: SignInRequest): Response {
  return redirect(context, signInUrl(context, openSignIn(context, request)));
}

export function signInUrl(context: TenantContext, signIn: SignIn, step?: Stage['name']): string {
  return withQuery(`${context.base}/login`, { return: signIn.id, step });
}

export function findSignIn(context: TenantContext, id: string): SignIn | undefined {
  return signIns.get(context, id);
}

export function pageMfaAttempts(context: TenantContext): MfaAttempt[] {
  return signIns.values(context).flatMap(({ stage }) => (stage.name === 'mfa' ? [stage] : []));
}

export function requireSignIn(context: TenantContext, id: string): SignIn {
  const signIn = findSignIn(context, id);
  if (!signIn) throw signInIsOver();
  return signIn;
}

export function signInIsOver(
  cause = `It was completed already, or begun over ${SIGN_IN_SECONDS / 60} minutes ago, or the mock was reset.`,
): Refusal {
  return new Refusal({
    reason: 'sign-in-over',
    title: 'This sign-in is over',
    cause,
    fix: 'Start again from the app or the link that brought you here.',
  });
}

export function policyFor(
  { tenant }: TenantContext,
  { chosenPolicy }: SignIn,
  user: User | undefined,
): Policy {
  const applies = chosenPolicy && (chosenPolicy.userId === undefined || chosenPolicy.userId === user?.id);
  return policyById(tenant, applies ? chosenPolicy.id : undefined) ?? policyOf(tenant, user);
}

export function completeSignIn(
  context: TenantContext,
  signIn: SignIn,
  user: User,
  authenticatedAt?: number,
): Response {
  signIns.take(context, signIn.id);
  recordSuccess(context, user);
  startSession(context, user, authenticatedAt);
  return redirect(context, signIn.returnTo);
}
