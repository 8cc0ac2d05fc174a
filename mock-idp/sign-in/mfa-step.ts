// The last step of a sign-in: prove a second factor, or enrol a first one.
import { AUTHENTICATOR, type MfaDevice, PROTECT, SMS } from '../config/mfa-device-schema.ts';
import type { User } from '../config/schema.ts';
import { directory } from '../core/directory/directory.ts';
import { heldBy } from '../core/directory/standing.ts';
import type { TenantContext } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { randomDigits } from '../formats/random.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { checkOtp, newTotpSecret, requiredDevices, requireDevice, sendSms } from './factors.ts';
import { mfaPage } from './mfa-page.ts';
import { retry } from './pages.ts';
import { collectPush, isPending, sendPush } from './push.ts';
import { requireHolder } from './rules.ts';
import {
  completeSignIn,
  type MfaStage,
  policyFor,
  type SignIn,
  signInIsOver,
  signInUrl,
} from './sign-ins.ts';

/**
 * Continues the sign-in after a correct password, or after a Trusted IdP has authenticated the user.
 * `authenticatedAt` is the time that the IdP gave. A second factor is a later authentication, and replaces it.
 */
export function afterFirstFactor(
  context: TenantContext,
  signIn: SignIn,
  user: User,
  authenticatedAt?: number,
): Response {
  const policy = policyFor(context, signIn, user);
  const enrolling = policy.mfa_required && policy.mfa_enrollment && user.mfa_devices.length === 0;
  const devices = enrolling ? newDevices(user) : requiredDevices(context, user, policy);
  const [device] = devices;
  if (!device) return completeSignIn(context, signIn, user, authenticatedAt);
  const stage: MfaStage = { name: 'mfa', ...heldBy(context, user.id), devices, device, enrolling };
  signIn.stage = stage;
  return chooseDevice(context, signIn, stage, device.id);
}

export function showMfaStep(context: TenantContext, signIn: SignIn, stage: MfaStage): Response {
  return mfaPage(context, signIn, stage, userAt(context, stage));
}

export function submitMfaStep(context: TenantContext, signIn: SignIn, stage: MfaStage): Response {
  const chosen = context.form.get('device');
  if (chosen !== null) return chooseDevice(context, signIn, stage, chosen);
  const user = userAt(context, stage);
  try {
    if (!context.form.has('push'))
      checkOtp(context, user, stage.device, context.form.get('otp') ?? '', policyFor(context, signIn, user));
    else if (pressPushButton(context, stage, user) === 'pending')
      return redirect(context, signInUrl(context, signIn, 'mfa'));
  } catch (error) {
    return retry(context, error, (refusal) => mfaPage(context, signIn, stage, user, refusal));
  }
  if (!stage.enrolling) return completeSignIn(context, signIn, user);
  // If another sign-in has enrolled a factor meanwhile, ask for that factor. A password alone must not add a
  // second one.
  if (user.mfa_devices.length > 0) return afterFirstFactor(context, signIn, user);
  return completeSignIn(
    context,
    signIn,
    directory.users.save(context, { ...user, mfa_devices: [stage.device] }),
  );
}

/** Every page can check for the answer. With one-click sign-in, the page can also answer in place of the phone. */
function pressPushButton(context: TenantContext, stage: MfaStage, user: User): 'approved' | 'pending' {
  const pressed = context.form.get('push');
  if (context.tenant.one_click_sign_in && (pressed === 'approve' || pressed === 'deny')) {
    if (stage.push && isPending(context, stage.push)) stage.push.answer = pressed;
  } else if (pressed !== 'check') {
    const cause = `The form's push is ${quote(pressed)}. It must be "check", or with one_click_sign_in "approve" or "deny".`;
    throw new Refusal({ reason: 'unknown-push-button', title: 'Unknown button', cause });
  }
  return collectPush(context, stage, user);
}

function chooseDevice(
  context: TenantContext,
  signIn: SignIn,
  stage: MfaStage,
  id: string | number,
): Response {
  const user = userAt(context, stage);
  stage.device = requireDevice({ ...user, mfa_devices: stage.devices }, id);
  stage.push = undefined;
  if (stage.device.type === SMS) sendSms(context, user, stage.device);
  if (stage.device.type === PROTECT) sendPush(context, stage, user, stage.device);
  return redirect(context, signInUrl(context, signIn, 'mfa'));
}

function newDevices(user: User): MfaDevice[] {
  const id = Number(`1${randomDigits(6)}`);
  const authenticator: MfaDevice = { id, type: AUTHENTICATOR, secret: newTotpSecret() };
  return user.phone ? [authenticator, { id: id + 1, type: SMS }] : [authenticator];
}

function userAt(context: TenantContext, stage: MfaStage): User {
  return requireHolder(context, stage, signInIsOver);
}
