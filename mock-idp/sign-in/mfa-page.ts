import { encode } from 'uqr';
import { PROTECT, SMS } from '../config/mfa-device-schema.ts';
import type { User } from '../config/schema.ts';
import type { TenantContext } from '../core/http/context.ts';
import { type Content, type Html, html } from '../core/pages/html.ts';
import type { Refusal } from '../formats/refusal.ts';
import { currentOtp, totpOf } from './factors.ts';
import { signInPage } from './pages.ts';
import { type MfaStage, type SignIn, signInUrl } from './sign-ins.ts';

const SEND_AGAIN = new Map([
  [SMS, 'Send a new code'],
  [PROTECT, 'Send a new push'],
]);

// The script polls until the push has ended. Then it presses the button that a person without JavaScript would press.
const AWAIT_PUSH = `const button = document.getElementById('check-push');
let timer;
let leaving = false;
addEventListener('submit', () => { leaving = true; clearTimeout(timer); });
async function ask() {
  const status = await fetch(button.dataset.status).then((answer) => answer.json(), () => ({ pending: true })).catch(() => ({}));
  if (leaving) return;
  if (status.pending) timer = setTimeout(ask, 1500);
  else button.click();
}
timer = setTimeout(ask, 1500);`;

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
    .map(({ id, type }) => {
      const label = id === stage.device.id ? SEND_AGAIN.get(type) : `Use ${type}`;
      return label && html`<button class="secondary" name="device" value="${id}">${label}</button>`;
    })
    .filter(Boolean);
  const content = html`${stage.push && pushForm(context, signIn, user)}
${instructions(context, stage, user)}
<form method="post" action="${action}">
<label for="otp">Security code</label>
<input id="otp" name="otp" inputmode="numeric" autocomplete="one-time-code" required ${!stage.push && 'autofocus'}>
<button class="${stage.push && 'secondary'}">Continue</button>
</form>
${others.length > 0 && html`<form method="post" action="${action}">${others}</form>`}
${code && html`<details><summary>Reveal the current code</summary><p><code>${code}</code></p></details>`}`;
  return signInPage(context, signIn, content, refusal, stage.push && AWAIT_PUSH);
}

function pushForm(context: TenantContext, signIn: SignIn, user: User): Html {
  const action = signInUrl(context, signIn);
  const phone = html`<details><summary>Answer in place of the phone</summary><form method="post" action="${action}">
<button class="secondary" name="push" value="approve">Approve</button>
<button class="secondary" name="push" value="deny">Deny</button>
</form></details>`;
  return html`<p role="status">A push was sent to ${PROTECT} for ${user.email}. Approve it to go on.</p>
<form method="post" action="${action}"><button id="check-push" name="push" value="check" data-status="login/push?return=${signIn.id}">Check for the answer</button></form>
${context.tenant.one_click_sign_in && phone}
<h2>Or use a code</h2>`;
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
