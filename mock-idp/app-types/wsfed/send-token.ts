import type { AppOf, User } from '../../config/schema.ts';
import { readField } from '../../core/directory/users.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { signingKey } from '../../core/keys/tenant-keys.ts';
import { postForm } from '../../core/pages/post-form.ts';
import { randomHex } from '../../formats/random.ts';
import { signXml } from '../../formats/xml/sign.ts';
import type { SignedIn } from '../../sign-in/browser-session.ts';
import { recordAppSignIn } from '../../sign-in/sign-in-events.ts';
import { issuerOf } from './addresses.ts';
import { buildAssertion, buildTokenResponse, type Token } from './build-token.ts';
import { CLAIMS, SIGN_IN } from './names.ts';
import { addParticipant } from './participants.ts';

// Many relying parties end their own session when the token expires.
const TOKEN_MS = 3600_000;

const DEFAULT_CLAIMS = {
  [`${CLAIMS}/emailaddress`]: 'email',
  [`${CLAIMS}/name`]: 'username',
  [`${CLAIMS}/givenname`]: 'firstname',
  [`${CLAIMS}/surname`]: 'lastname',
  'http://schemas.microsoft.com/ws/2008/06/identity/claims/role': 'roles',
};

/** WS-Federation 1.2 §13.2.3: posts a signed token to the app's reply URL. */
export async function sendToken(
  context: TenantContext,
  app: AppOf<'wsfed'>,
  { user, session }: SignedIn,
  wctx?: string,
): Promise<Response> {
  const token: Token = {
    id: `_${randomHex(40)}`,
    issuer: issuerOf(context.base, app.id),
    realm: app.wsfed.realm,
    email: user.email,
    claims: claimsOf(app, user),
    authenticatedAt: session.authenticatedAt,
    issuedAt: context.now,
    expiresAt: context.now + TOKEN_MS,
  };
  const assertion = await signXml(buildAssertion(token), { key: await signingKey(context), hash: 'SHA-256' });
  addParticipant(context, session, app.id);
  recordAppSignIn(context, app, user);
  const wresult = buildTokenResponse(token, assertion);
  return postForm(context, absoluteUrl(context, app.wsfed.reply_url), { wa: SIGN_IN, wresult, wctx });
}

function claimsOf(app: AppOf<'wsfed'>, user: User): Token['claims'] {
  return Object.entries({ ...DEFAULT_CLAIMS, ...app.wsfed.claims }).flatMap(
    ([type, field]): Token['claims'] => {
      const values = [readField(user, field) ?? []].flat();
      return values.length > 0 ? [[type, values]] : [];
    },
  );
}
