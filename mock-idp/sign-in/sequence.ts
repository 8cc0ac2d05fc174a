// The one sign-in sequence: identify, hook, discover, password, MFA.
import type { User } from '../config/schema.ts';
import { directory } from '../core/directory/directory.ts';
import { listTrustedIdps, trustedIdpById } from '../core/directory/trusted-idps.ts';
import type { TenantContext } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { runPreAuthentication } from './hooks/pre-authentication.ts';
import { afterFirstFactor, showMfaStep, submitMfaStep } from './mfa-step.ts';
import { identifierPage, passwordPage, retry } from './pages.ts';
import { checkPassword, checkStatus } from './rules.ts';
import { policyFor, type SignIn, signInUrl } from './sign-ins.ts';
import { sendToTrustedIdp } from './trusted-idp/send-request.ts';
import { discoverByIdentifier } from './trusted-idp/discovery.ts';

export async function showStep(
  context: TenantContext,
  signIn: SignIn,
  step: string | null,
): Promise<Response> {
  if (step === 'mfa' && signIn.stage.name === 'mfa') return showMfaStep(context, signIn, signIn.stage);
  const defaultIdp = listTrustedIdps(context).find((idp) => idp.default);
  if (defaultIdp)
    return sendToTrustedIdp(context, signIn, { idp: defaultIdp, way: 'default-idp', hint: signIn.hint });
  if (step === 'password' && signIn.stage.name === 'password') {
    return passwordPage(context, signIn, signIn.stage.identifier);
  }
  if (step !== null || !signIn.hint) return identifierPage(context, signIn);
  return (await identify(context, signIn, signIn.hint)) ?? passwordPage(context, signIn, signIn.hint);
}

export async function submitStep(context: TenantContext, signIn: SignIn): Promise<Response> {
  const { form } = context;
  if (form.has('trusted_idp')) return pressButton(context, signIn, form.get('trusted_idp'));
  if (signIn.stage.name === 'mfa' && ['otp', 'device', 'push'].some((name) => form.has(name)))
    return submitMfaStep(context, signIn, signIn.stage);

  const known = signIn.stage.name === 'password' ? signIn.stage.identifier : undefined;
  const identifier = (form.get('demo_user') ?? form.get('username') ?? known ?? '').trim();
  if (!identifier)
    return retry(context, missingIdentifier(), (refusal) => identifierPage(context, signIn, refusal));
  const elsewhere = identifier === known ? undefined : await identify(context, signIn, identifier);
  if (elsewhere) return elsewhere;

  const password = form.get('password');
  if (form.has('demo_user')) return afterFirstFactor(context, signIn, demoUser(context, identifier));
  if (password === null) return redirect(context, signInUrl(context, signIn, 'password'));
  try {
    const policy = policyFor(context, signIn, directory.users.find(context, identifier));
    return afterFirstFactor(context, signIn, checkPassword(context, identifier, password, policy));
  } catch (error) {
    return retry(context, error, (refusal) => passwordPage(context, signIn, identifier, refusal));
  }
}

/** Sends the browser to the user's Trusted IdP, if they have one; else moves on to the password. */
async function identify(
  context: TenantContext,
  signIn: SignIn,
  identifier: string,
): Promise<Response | undefined> {
  // Go back to the first step, so that a denial by the hook does not leave an earlier username at the
  // password step.
  signIn.stage = { name: 'identify' };
  const policyId = await runPreAuthentication(context, { identifier, appId: signIn.appId });
  signIn.chosenPolicy =
    policyId === undefined
      ? undefined
      : { id: policyId, userId: directory.users.find(context, identifier)?.id };
  const discovered = discoverByIdentifier(context, identifier);
  if (discovered) return sendToTrustedIdp(context, signIn, discovered);
  signIn.stage = { name: 'password', identifier };
  return undefined;
}

function pressButton(context: TenantContext, signIn: SignIn, id: string | null): Promise<Response> {
  const idp = trustedIdpById(context, id);
  if (idp?.login_button)
    return sendToTrustedIdp(context, signIn, { idp, way: 'login-button', hint: signIn.hint });
  throw new Refusal({
    reason: 'unknown-trusted-idp',
    title: 'Unknown Trusted IdP',
    cause: `${context.tenant.name} has no Trusted IdP ${quote(id)} with a login button.`,
  });
}

/** A one-click button replaces only the password. Every other check still applies. */
function demoUser(context: TenantContext, identifier: string): User {
  const user = context.tenant.one_click_sign_in ? directory.users.find(context, identifier) : undefined;
  if (!user) {
    const cause = `${context.tenant.name} has no one-click sign-in for ${quote(identifier)}.`;
    throw new Refusal({ reason: 'unknown-demo-user', status: 401, title: 'Unknown demo user', cause });
  }
  checkStatus(context, user);
  return user;
}

function missingIdentifier(): Refusal {
  return new Refusal({
    reason: 'missing-username',
    title: 'Username is empty',
    cause: 'Enter a username or an email address.',
  });
}
