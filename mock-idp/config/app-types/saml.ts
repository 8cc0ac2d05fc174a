import * as z from 'zod';
import { messageOf } from '../../formats/refusal.ts';
import { NAME_ID_FORMATS } from '../../formats/saml/names.ts';
import { certificate, certificates } from '../pem.ts';
import { userField } from '../user-schema.ts';
import { flag, oneOf, text, url } from '../values.ts';
import { samlAttribute } from './saml-attributes.ts';
import { CIPHER_NAMES, settingsFromMetadata } from './saml-metadata.ts';

const HASHES = ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'] as const;

/** The algorithm may also be written as `sha256`, as `rsa-sha256` or as its URI. */
const signatureAlgorithm = text
  .transform((name) => name.replace(/^(?:.*#)?(?:rsa-)?sha-?/i, 'SHA-'))
  .pipe(oneOf(HASHES));

/** A URN, or the last word of a well-known one. */
const nameIdFormat = text
  .transform((name) => {
    const end = `:${name.toLowerCase().replace(/^email$/, 'emailaddress')}`;
    return NAME_ID_FORMATS.find((urn) => `:${urn.toLowerCase()}`.endsWith(end)) ?? name;
  })
  .refine(
    (name) => name.includes(':'),
    'is not a NameID format: use email, persistent, transient, unspecified or a URN',
  );

const fields = z.strictObject({
  /** `expandMetadata` replaces this key, so a parsed config never has it. */
  metadata: text.optional(),
  entity_id: text,
  acs_url: url,
  /** Further ACS URLs that a request may name, by URL or by index. */
  acs_urls: z
    .union(
      [z.array(url), z.record(z.string().regex(/^\d+$/), url)],
      'is not a list of URLs, or a map from index to URL',
    )
    .optional(),
  slo_url: url.optional(),
  slo_response_url: url.optional().describe('Where a LogoutResponse goes, if not to slo_url.'),
  slo_binding: oneOf(['redirect', 'post']).default('redirect').describe('How logout messages reach the app.'),
  sign_logout: flag.default(true).describe('Signs the logout messages that the app is sent.'),
  login_url: url
    .optional()
    .describe("The app's page that starts a sign-in. The tile opens it, so a launch is SP-initiated."),
  wrap_base64: flag.default(false).describe("Breaks the response's base64 into CRLF lines."),
  sign: oneOf(['response', 'assertion', 'both']).default('response'),
  signature_algorithm: signatureAlgorithm.default('SHA-256'),
  name_id_format: nameIdFormat.optional(),
  default_name_id_format: nameIdFormat
    .optional()
    .describe('The format when neither name_id_format nor the request names one. By default email.'),
  name_id_policy: oneOf(['enforce', 'ignore'])
    .default('enforce')
    .describe('Whether the NameID format that a request asks for counts.'),
  name_id: userField.optional(),
  attributes: z
    .record(text, samlAttribute)
    .default({})
    .describe('Attribute name to a user field, to { field, join } or to { value }.'),
  relay_state: text.optional(),
  certificate: certificates.optional(),
  encryption_certificate: certificate.optional(),
  encrypt_assertion: flag.default(false),
  encrypt_name_id: flag.default(false),
  encryption_algorithm: oneOf(CIPHER_NAMES).default(CIPHER_NAMES[0]),
  require_signed_requests: flag.default(false),
});

export type SamlSettings = Omit<z.output<typeof fields>, 'metadata'>;
export type SamlInput = Partial<z.input<typeof fields>>;

/** The certificates that the SP signs with. There are several during its own key rollover. */
export function spCertificates(settings: SamlSettings): string[] {
  return [settings.certificate ?? []].flat();
}

export function encryptionCertificate(settings: SamlSettings): string | undefined {
  return settings.encryption_certificate ?? spCertificates(settings)[0];
}

/** Replaces `metadata` with the settings that it contains. A key that the config sets itself takes priority. */
function expandMetadata(input: SamlInput, context: z.RefinementCtx): unknown {
  if (!z.looseObject({ metadata: z.string() }).safeParse(input).success) return input;
  const { metadata = '', ...written } = input;
  try {
    const { slo_response_url, ...read } = settingsFromMetadata(metadata);
    // The ResponseLocation belongs to the metadata's own logout URL.
    return { ...read, ...(!written.slo_url && { slo_response_url }), ...written };
  } catch (error) {
    context.addIssue({ code: 'custom', path: ['metadata'], message: `cannot be read. ${messageOf(error)}` });
    return z.NEVER;
  }
}

function checkCertificates(settings: SamlSettings, context: z.RefinementCtx): void {
  const lacking = {
    encrypt_assertion: !encryptionCertificate(settings),
    encrypt_name_id: !encryptionCertificate(settings),
    require_signed_requests: spCertificates(settings).length === 0,
  };
  for (const key of ['encrypt_assertion', 'encrypt_name_id', 'require_signed_requests'] as const) {
    if (!settings[key] || !lacking[key]) continue;
    context.addIssue({ code: 'custom', path: [key], message: `needs the SP's "certificate"` });
  }
}

export const samlSchema = z.preprocess<unknown, typeof fields, SamlInput>(
  expandMetadata,
  fields.superRefine(checkCertificates),
);
