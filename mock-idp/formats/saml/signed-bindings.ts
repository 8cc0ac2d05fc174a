// Signs and verifies bound messages. HTTP-Redirect signs the query string, and HTTP-POST signs the XML.
import { quote, quoteAll, Refusal } from '../refusal.ts';
import { type Hash, signText, SUITES, verifyWithAny } from '../xml/algorithms.ts';
import { isSigned } from '../xml/key-info.ts';
import { parseXml } from '../xml/parse.ts';
import { type Signer, signXml } from '../xml/sign.ts';
import { Xml } from '../xml/template.ts';
import {
  type BoundMessage,
  type MessageField,
  postFields,
  queryPair,
  readPost,
  readRedirect,
  redirectUrl,
} from './bindings.ts';

export interface VerifiedMessage extends BoundMessage {
  /** If true, `xml` is what a trusted key signed. */
  signed: boolean;
}

/** SAML bindings §3.4.4.1. Without a signer, the message goes unsigned. */
export async function signedRedirectUrl(
  endpoint: string,
  field: MessageField,
  message: BoundMessage,
  signer: Signer | undefined,
): Promise<string> {
  const url = new URL(redirectUrl(endpoint, field, message));
  if (!signer) return url.href;
  const { key, hash } = signer;
  url.search += `&${queryPair('SigAlg', SUITES[hash].signatureUri)}`;
  const signature = await signText(signedOctets(url.search, field), key.privateJwk, hash);
  url.search += `&${queryPair('Signature', signature)}`;
  return url.href;
}

/** SAML bindings §3.5.4. Without a signer, the message goes unsigned. */
export async function signedPostFields(
  field: MessageField,
  message: BoundMessage,
  signer: Signer | undefined,
): Promise<Record<string, string>> {
  const xml = signer ? (await signXml(new Xml(message.xml), signer, 'saml:Issuer')).markup : message.xml;
  return postFields(field, { ...message, xml });
}

/**
 * Reads the request's message, by the binding that its method implies. A signature that is present has to
 * hold. With no certificates there is nothing to check it against, and the message counts as unsigned.
 */
export function receiveMessage(
  { request, url, form }: { request: { method: string }; url: URL; form: URLSearchParams },
  field: MessageField,
  certificates: readonly string[],
): Promise<VerifiedMessage> {
  return request.method === 'POST'
    ? verifyPost(form, field, certificates)
    : verifyRedirect(url.search, field, certificates);
}

/** `rawQuery` is the query as it was sent: encoding it anew could change the bytes that were signed. */
async function verifyRedirect(
  rawQuery: string,
  field: MessageField,
  certificates: readonly string[],
): Promise<VerifiedMessage> {
  const query = new URLSearchParams(rawQuery);
  const message = readRedirect(query, field);
  const signature = query.get('Signature');
  if (!signature || certificates.length === 0) return { ...message, signed: false };
  const hash = hashOf(query.get('SigAlg'));
  const octets = signedOctets(rawQuery, field);
  // A sender may sign a bare apostrophe, which the URL parser turns into %27 before the mock sees it. Try
  // both forms.
  for (const sent of new Set([octets, octets.replaceAll('%27', "'")])) {
    if (await verifyWithAny(sent, signature, certificates, hash)) return { ...message, signed: true };
  }
  throw invalid(
    'saml-bad-query-signature',
    `The Signature of the ${field} matches none of the trusted certificates.`,
    `Sign "${field}=…&RelayState=…&SigAlg=…", encoded exactly as in the URL, with the key of a registered certificate.`,
  );
}

async function verifyPost(
  form: URLSearchParams,
  field: MessageField,
  certificates: readonly string[],
): Promise<VerifiedMessage> {
  const message = readPost(form, field);
  const root = parseXml(message.xml);
  if (!isSigned(root) || certificates.length === 0) return { ...message, signed: false };
  // Most requests are not signed, so xml-crypto is loaded only for one that is.
  const { verifySignedXml } = await import('../xml/verify.ts');
  return { ...message, xml: await verifySignedXml(root, message.xml, certificates), signed: true };
}

// Parameter names are decoded before they are compared, so that this check sees the same parameters as
// `readRedirect`.
function signedOctets(rawQuery: string, field: MessageField): string {
  const pairs = rawQuery.replace(/^\?/, '').split('&');
  const named = (name: string): string[] => {
    const found = pairs.filter((pair) => new URLSearchParams(`&${pair}`).has(name));
    if (found.length > 1)
      throw invalid(
        'saml-repeated-parameter',
        `The query has several ${name} parameters.`,
        'Send each one once.',
      );
    return found;
  };
  return [field, 'RelayState', 'SigAlg'].flatMap(named).join('&');
}

function hashOf(sigAlg: string | null): Hash {
  const suites = Object.values(SUITES);
  const suite = suites.find(({ signatureUri }) => signatureUri === sigAlg);
  if (suite) return suite.hash;
  throw invalid(
    'saml-unknown-sig-alg',
    `The SigAlg is ${quote(sigAlg)}.`,
    `Use one of ${quoteAll(suites.map(({ signatureUri }) => signatureUri))}.`,
  );
}

function invalid(reason: string, cause: string, fix: string): Refusal {
  return new Refusal({ reason, title: 'The signature is not valid', cause, fix });
}
