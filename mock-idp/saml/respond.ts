import type { User } from '../config/schema.ts';
import { checkGranted } from '../directory/apps.ts';
import { signingKey } from '../directory/tenant-keys.ts';
import { readField } from '../directory/users.ts';
import type { TenantContext } from '../http/context.ts';
import { absoluteUrl } from '../http/urls.ts';
import type { SignedIn } from '../login/browser-session.ts';
import { postForm } from '../pages/post-form.ts';
import { idpAddresses, type SamlApp } from './addresses.ts';
import { postFields } from './bindings.ts';
import { buildResponse, type ResponseContent } from './build-response.ts';
import { EMAIL_NAME_ID } from './names.ts';
import { addParticipant } from './participants.ts';
import { checkRelayStateQuirk } from './quirks.ts';

/** A checked AuthnRequest, or a launch, which answers none. */
export interface SsoRequest {
  app: SamlApp;
  inResponseTo?: string;
  relayState?: string;
}

/** OneLogin's default attributes, each with the user field that fills it. */
const DEFAULT_ATTRIBUTES = {
  'User.email': 'email',
  'User.FirstName': 'firstname',
  'User.LastName': 'lastname',
  memberOf: 'roles',
  PersonImmutableID: 'id',
};

/** IdP-initiated sign-in. The link's RelayState wins over the app's fixed one. */
export function launchBySaml(
  context: TenantContext,
  app: SamlApp,
  signedIn: SignedIn,
  linkRelayState?: string,
): Promise<Response> {
  const relayState = linkRelayState || app.saml.relay_state;
  checkRelayStateQuirk(context.tenant, relayState);
  return respond(context, { app, relayState }, signedIn);
}

/** Has the browser post a signed response to the app's ACS. */
export async function respond(
  context: TenantContext,
  request: SsoRequest,
  signedIn: SignedIn,
): Promise<Response> {
  const { app, relayState } = request;
  checkGranted(app, signedIn.user);
  const content = contentFor(context, request, signedIn);
  const xml = await buildResponse(content, {
    key: await signingKey(context),
    hash: app.saml.signature_algorithm,
    sign: app.saml.sign,
  });
  const { nameId, nameIdFormat, sessionIndex } = content;
  addParticipant(context, signedIn.session.id, { appId: app.id, nameId, nameIdFormat, sessionIndex });
  return postForm(context, content.acsUrl, postFields('SAMLResponse', { xml, relayState }));
}

function contentFor(
  context: TenantContext,
  { app, inResponseTo }: SsoRequest,
  { user, session }: SignedIn,
): ResponseContent {
  return {
    issuer: idpAddresses(context, app).entityId,
    audience: absoluteUrl(context, app.saml.entity_id),
    acsUrl: absoluteUrl(context, app.saml.acs_url),
    inResponseTo,
    nameId: user.email,
    nameIdFormat: EMAIL_NAME_ID,
    attributes: attributesOf(user),
    sessionIndex: `_${session.id}`,
    authenticatedAt: session.authenticatedAt,
    now: context.now,
  };
}

function attributesOf(user: User): Record<string, string[]> {
  return Object.fromEntries(
    Object.entries(DEFAULT_ATTRIBUTES).map(([name, field]) => [name, [readField(user, field) ?? []].flat()]),
  );
}
