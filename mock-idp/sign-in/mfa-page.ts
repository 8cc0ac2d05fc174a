import { encode } from 'uqr';
import { SMS } from '../config/mfa-device-schema.ts';
import type { User } from '../config/schema.ts';
import type { TenantContext } from '../core/http/context.ts';
import { type Content, type Html, html } from '../core/pages/html.ts';
import type { Refusal } from '../formats/refusal.ts';
import { currentOtp, totpOf } from './factors.ts';
import { signInPage } from './pages.ts';
import { type MfaStage, type SignIn, signInUrl } from './sign-ins.ts';

export function mfaPage(
  context: TenantContext,
  signIn: SignIn,
  stage: MfaStage,
  user: User,
  refusal?: Refusal,
): Response {
  const action = signInUrl(context, signIn);
  const code = context.tenant.one_click_sign_in && currentOtp(context, user, stage.device);
  const others = stage.devices
    .filter(({ id, type }) => id !== stage.device.id || type === SMS)
    .map(
      ({ id, type }) =>
        html`<button class="secondary" name="device" value="${id}">${id === stage.device.id ? 'Send a new code' : `Use ${type}`}</button>`,
    );
  const content = html`${instructions(context, stage, user)}
<form method="post" action="${action}">
<label for="otp">Security code</label>
<input id="otp" name="otp" inputmode="numeric" autocomplete="one-time-code" required autofocus>
<button>Continue</button>
</form>
${others.length > 0 && html`<form method="post" action="${action}">${others}</form>`}
${code && html`<details><summary>Reveal the current code</summary><p><code>${code}</code></p></details>`}`;
  return signInPage(context, signIn, content, refusal);
}

function instructions(context: TenantContext, { device, enrolling }: MfaStage, user: User): Content {
  if (device.type === SMS) return html`<p>A code was sent to ${user.phone ?? user.email}, by ${SMS}.</p>`;
  if (!enrolling) return html`<p>Enter the code that ${device.type} shows for ${user.email}.</p>`;
  return html`<p>You need a second factor. Scan this with ${device.type}, then enter the code that it shows.</p>
${qrCode(totpOf(context, user, device).toString())}
<p class="muted">Or type the key: <code>${device.secret}</code></p>`;
}

function qrCode(text: string): Html {
  const { size, data } = encode(text, { border: 4, ecc: 'M' });
  const path = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return html`<svg class="qr" role="img" aria-label="QR code for your authenticator app" viewBox="0 0 ${size} ${size}" shape-rendering="crispEdges"><rect width="${size}" height="${size}" fill="#fff"/><path d="${path}"/></svg>`;
}
