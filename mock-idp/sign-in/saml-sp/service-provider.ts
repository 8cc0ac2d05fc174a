// The service provider's side of Web Browser SSO, for the hub and the demo apps alike.
import type { Context } from '../../core/http/context.ts';
import { warn } from '../../core/http/refusals.ts';
import { redirect } from '../../core/http/replies.ts';
import { ownPrivateKeys, ownSigningKey } from '../../core/keys/own-keys.ts';
import { postForm } from '../../core/pages/post-form.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { decodeText } from '../../formats/decode-text.ts';
import { randomHex } from '../../formats/random.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { type AuthnRequest, buildAuthnRequest } from '../../formats/saml/authn-request.ts';
import { readPost } from '../../formats/saml/bindings.ts';
import { type IdpMetadata, readIdpMetadata } from '../../formats/saml/idp-metadata.ts';
import { formatInstant } from '../../formats/saml/instant.ts';
import { SAMLP, SUCCESS } from '../../formats/saml/names.ts';
import { type Assertion, readResponse, type ReceivedResponse } from '../../formats/saml/read-response.ts';
import { signedPostFields, signedRedirectUrl } from '../../formats/saml/signed-bindings.ts';
import { validateResponse } from '../../formats/saml/validate-response.ts';
import { attribute, child } from '../../formats/xml/elements.ts';
import type { Signer } from '../../formats/xml/sign.ts';
import { SIGN_IN_SECONDS } from '../sign-ins.ts';

/** A service provider, and the IdP that it trusts. */
export type Connection = { entityId: string; acsUrl: string } & MetadataSource;

export type MetadataSource = { metadataUrl: string } | { metadataXml: string };

interface OpenRequest {
  idpEntityId: string;
  state?: string;
  isPassive?: boolean;
}

// Open requests are kept in a table, because the IdP's cross-site post would not carry a cookie.
const openRequests = defineTable<OpenRequest>('saml-requests', SIGN_IN_SECONDS);
const usedAssertions = defineTable<true>('saml-used-assertions');

export interface SignInRequestOptions extends Pick<AuthnRequest, 'subject' | 'forceAuthn' | 'isPassive'> {
  /** The service provider stores this value, and `acceptResponse` returns it. */
  state?: string;
  /** This value travels through the browser, so it cannot be trusted when it comes back. */
  relayState?: string;
}

/** Sends the browser to the IdP, by the HTTP-Redirect binding if it has that. */
export async function requestSignIn(
  context: Context,
  connection: Connection,
  { state, relayState, ...options }: SignInRequestOptions = {},
): Promise<Response> {
  const { entityId, acsUrl } = connection;
  const idp = await idpMetadataOf(context, connection);
  if (idp.validUntil !== undefined && idp.validUntil <= context.now)
    warn(
      context,
      `The metadata of ${idp.entityId} expired at ${formatInstant(idp.validUntil)}. It is used all the same.`,
    );
  const destination = idp.redirectSsoUrl ?? idp.postSsoUrl ?? '';
  const request = { ...options, id: `_${randomHex(40)}`, issuer: entityId, acsUrl, destination };
  openRequests.put(context, request.id, { idpEntityId: idp.entityId, state, isPassive: options.isPassive });
  const message = { xml: buildAuthnRequest(request, context.now), relayState };
  const signer: Signer | undefined = idp.wantsSignedRequests
    ? { key: await ownSigningKey(context), hash: 'SHA-256' }
    : undefined;
  return idp.redirectSsoUrl
    ? redirect(context, await signedRedirectUrl(destination, 'SAMLRequest', message, signer))
    : postForm(context, destination, await signedPostFields('SAMLRequest', message, signer));
}

/**
 * Tells whether the IdP declined an open IsPassive request, and closes that request if so. Such a response
 * need not be signed.
 */
export function takeDeclinedProbe(context: Context, { root, claimedIssuer }: ReceivedResponse): boolean {
  const id = attribute(root, 'InResponseTo');
  const request = openRequests.get(context, id);
  const declined = attribute(child(root, SAMLP, 'Status', 'StatusCode'), 'Value') !== SUCCESS;
  if (!declined || !request?.isPassive || request.idpEntityId !== claimedIssuer) return false;
  openRequests.take(context, id);
  return true;
}

export function postedResponse(context: Context): { response: ReceivedResponse; relayState?: string } {
  const { xml, relayState } = readPost(context.form, 'SAMLResponse');
  return { response: readResponse(xml), relayState };
}

/** Runs every check, and closes the request that the response answers. */
export async function acceptResponse(
  context: Context,
  connection: Connection,
  response: ReceivedResponse,
): Promise<{ assertion: Assertion; state?: string }> {
  const { entityId, acsUrl } = connection;
  const idp = await idpMetadataOf(context, connection);
  const assertion = await validateResponse(response, {
    entityId,
    acsUrl,
    idp,
    privateKeys: () => ownPrivateKeys(context),
    now: context.now,
    awaits: (id) => openRequests.get(context, id)?.idpEntityId === idp.entityId,
    replayCache: {
      // An assertion that is no newer than a row that was pushed out may have been in that row.
      has: (key, issuedAt) =>
        usedAssertions.get(context, key) ?? issuedAt <= usedAssertions.forgottenUpTo(context),
      add: (key, until) => usedAssertions.put(context, key, true, (until - context.now) / 1000),
    },
  });
  return { assertion, state: openRequests.take(context, assertion.inResponseTo)?.state };
}

export async function idpMetadataOf(context: Context, source: MetadataSource): Promise<IdpMetadata> {
  if ('metadataXml' in source) return readIdpMetadata(source.metadataXml);
  return fetchMetadata(context, source.metadataUrl);
}

// The metadata is never cached, so that a new certificate takes effect at once.
async function fetchMetadata(context: Context, url: string): Promise<IdpMetadata> {
  const response = await context.fetch(url);
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (response.ok) return readIdpMetadata(textOf(bytes));
  throw new Refusal({
    reason: 'saml-metadata-unavailable',
    status: 424,
    title: "The IdP's metadata is not available",
    cause: `${quote(url)} answered ${response.status}: ${quote(textOf(bytes))}.`,
    fix: 'Check that this is the metadata URL of a SAML app.',
  });
}

/** Bytes that are not valid text are decoded anyway, so that the XML parser refuses them with its own error. */
function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}
