import { encryptionCertificate } from '../../config/app-types/saml.ts';
import { DEFAULT_ATTRIBUTES, type SamlAttribute } from '../../config/app-types/saml-attributes.ts';
import type { User } from '../../config/schema.ts';
import { checkGranted } from '../../core/directory/apps.ts';
import { readField } from '../../core/directory/users.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { reportRefusal } from '../../core/http/refusals.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { signingKey } from '../../core/keys/tenant-keys.ts';
import { postForm } from '../../core/pages/post-form.ts';
import { postFields } from '../../formats/saml/bindings.ts';
import {
  buildFailure,
  buildResponse,
  type Encryption,
  type Envelope,
  type ResponseContent,
  type ResponseSigner,
  sealAssertion,
} from '../../formats/saml/build-response.ts';
import type { StatusRefusal } from '../../formats/saml/status.ts';
import { Xml } from '../../formats/xml/template.ts';
import type { SignedIn } from '../../sign-in/browser-session.ts';
import { recordAppSignIn } from '../../sign-in/sign-in-events.ts';
import { idpAddresses, type SamlApp } from './addresses.ts';
import { defaultNameIdFormat, nameIdFor } from './name-id.ts';
import { addParticipant } from './participants.ts';
import { checkRelayStateQuirk } from './quirks.ts';

/** A checked AuthnRequest, or an IdP-initiated launch. The app's defaults fill in the fields that are missing. */
export interface SsoRequest {
  app: SamlApp;
  inResponseTo?: string;
  relayState?: string;
  acsUrl?: string;
  nameIdFormat?: string;
  authnContext?: string;
}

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
  return postToAcs(context, request, await issueResponse(context, request, signedIn));
}

/** The XML of a successful response. The app takes part in the session's single logout from now on. */
export async function issueResponse(
  context: TenantContext,
  request: SsoRequest,
  signedIn: SignedIn,
): Promise<string> {
  const { app } = request;
  checkGranted(app, signedIn.user);
  const content = contentFor(context, request, signedIn);
  const draft = {
    appId: app.id,
    userId: signedIn.user.id,
    content,
    signer: await signerFor(context, app),
    encryption: encryptionFor(app),
  };
  const xml = await context.runtime.seams.saml.makeResponse(context, draft, {
    build: (final) => buildResponse(final.content, final.signer, final.encryption),
    seal: async (assertion) => (await sealAssertion(new Xml(assertion), draft.encryption)).markup,
  });
  const { nameId, nameIdFormat, sessionIndex } = content;
  addParticipant(context, signedIn.session.id, { appId: app.id, nameId, nameIdFormat, sessionIndex });
  recordAppSignIn(context, app, signedIn.user);
  return xml;
}

/** Has the browser post a signed response that holds a status and no assertion. */
export async function respondWithStatus(
  context: TenantContext,
  request: SsoRequest,
  refusal: StatusRefusal,
): Promise<Response> {
  reportRefusal(context, refusal);
  const signer = await signerFor(context, request.app);
  return postToAcs(
    context,
    request,
    await buildFailure(envelopeFor(context, request), refusal.samlStatus, signer),
  );
}

function postToAcs(context: TenantContext, request: SsoRequest, xml: string): Response {
  const fields = postFields('SAMLResponse', { xml, relayState: request.relayState });
  // RFC 2045 §6.8: lines of 76 characters.
  if (request.app.saml.wrap_base64)
    fields.SAMLResponse &&= fields.SAMLResponse.replace(/.{76}(?!$)/g, '$&\r\n');
  return postForm(context, envelopeFor(context, request).acsUrl, fields);
}

async function signerFor(context: TenantContext, { saml }: SamlApp): Promise<ResponseSigner> {
  return { key: await signingKey(context), hash: saml.signature_algorithm, sign: saml.sign };
}

function encryptionFor({ saml }: SamlApp): Encryption {
  const certificate = encryptionCertificate(saml);
  if (!certificate) return {};
  const recipient = { certificate, cipher: saml.encryption_algorithm };
  return {
    assertion: saml.encrypt_assertion ? recipient : undefined,
    nameId: saml.encrypt_name_id ? recipient : undefined,
  };
}

function envelopeFor(context: TenantContext, { app, acsUrl, inResponseTo }: SsoRequest): Envelope {
  return {
    issuer: idpAddresses(context, app).entityId,
    acsUrl: acsUrl ?? absoluteUrl(context, app.saml.acs_url),
    inResponseTo,
    now: context.now,
  };
}

function contentFor(context: TenantContext, request: SsoRequest, signedIn: SignedIn): ResponseContent {
  const { app, authnContext, nameIdFormat = defaultNameIdFormat(app) } = request;
  return {
    ...envelopeFor(context, request),
    audience: absoluteUrl(context, app.saml.entity_id),
    nameId: nameIdFor(context.tenant, app, nameIdFormat, signedIn),
    nameIdFormat,
    attributes: attributesOf(signedIn.user, app),
    sessionIndex: `_${signedIn.session.id}`,
    authenticatedAt: signedIn.session.authenticatedAt,
    authnContext,
  };
}

function attributesOf(user: User, app: SamlApp): Record<string, string[]> {
  const sources = Object.entries<SamlAttribute>({ ...DEFAULT_ATTRIBUTES, ...app.saml.attributes });
  return Object.fromEntries(sources.map(([name, source]) => [name, valuesOf(user, source)]));
}

function valuesOf(user: User, source: SamlAttribute): string[] {
  if (typeof source === 'string') return [readField(user, source) ?? []].flat();
  if (!source.field) return [source.value ?? ''];
  const values = valuesOf(user, source.field);
  return source.join === undefined ? values : [values.join(source.join)];
}
