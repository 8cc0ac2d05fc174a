import * as z from 'zod';
import { messageOf } from '../formats/refusal.ts';
import { readIdpMetadata } from '../formats/saml/idp-metadata.ts';
import { CLIENT_AUTH_METHODS } from './app-types/oidc.ts';
import { certificate } from './pem.ts';
import { userField } from './user-schema.ts';
import { domain, flag, id, list, oneOf, secret, text, url } from './values.ts';

const isHttpUrl = (value: string): boolean => /^https?:\/\//i.test(value) && URL.canParse(value);
const httpUrl = text.refine(isHttpUrl, 'is not an http or https URL');

const client = {
  client_id: text,
  client_secret: secret.optional(),
  token_endpoint_auth_method: oneOf(CLIENT_AUTH_METHODS).optional(),
  scope: text.optional(),
};

/** The ways to say where a Trusted IdP is. */
const SOURCES = {
  'a tenant of this file': z.strictObject({
    protocol: oneOf(['saml', 'oidc', 'oauth']),
    tenant: text.toLowerCase(),
    app_id: id,
  }),
  'an outside SAML IdP': z.strictObject({
    protocol: z.literal('saml').default('saml'),
    metadata: text.refine(
      (value) => isHttpUrl(value) || value.startsWith('<'),
      'is neither an http or https URL nor XML',
    ),
  }),
  'an outside OIDC IdP': z.strictObject({
    protocol: z.literal('oidc').default('oidc'),
    issuer: httpUrl,
    ...client,
  }),
  'an outside OAuth IdP': z.strictObject({
    protocol: z.literal('oauth').default('oauth'),
    issuer: text.optional(),
    authorization_endpoint: httpUrl,
    token_endpoint: httpUrl,
    userinfo_endpoint: httpUrl,
    ...client,
  }),
};

const anySource = z
  .object({
    ...SOURCES['an outside SAML IdP'].shape,
    ...SOURCES['an outside OAuth IdP'].shape,
    ...SOURCES['a tenant of this file'].shape,
  })
  .partial();

type SourceKeys = z.output<typeof anySource>;
type Source = z.output<(typeof SOURCES)[keyof typeof SOURCES]>;

const jitRow = z.strictObject({
  value: text.refine(
    (value) => !/[{}]/.test(value.replace(/\{tidp\.[^{}]+\}/g, '')),
    'has a placeholder that is not of the form {tidp.NAME}',
  ),
  field: userField.refine((field) => field !== 'id', 'cannot be mapped: the hub numbers its own users'),
  required: flag.default(false),
  updatable: flag.default(false),
});

export const trustedIdpSchema = z
  .strictObject({
    id: text.optional(),
    name: text,
    ...anySource.shape,
    default: flag.default(false),
    login_button: flag.default(false),
    email_domains: list(domain),
    send_login_hint: flag.default(false),
    allowed_redirect_uris: list(url),
    jit: z.strictObject({ roles: list(text), attributes: list(jitRow) }).optional(),
  })
  // Zod skips the transform below after any error, so in that case its checks run here.
  .superRefine(
    (idp, check) => {
      const keys = anySource.safeParse(idp).data;
      if (keys) readSource(keys, check);
    },
    { when: ({ issues }) => issues.length > 0 },
  )
  .transform((idp, check) => ({
    id: idp.id ?? idp.name.toLowerCase(),
    name: idp.name,
    ...readSource(anySource.parse(idp), check),
    default: idp.default,
    login_button: idp.login_button,
    email_domains: idp.email_domains,
    send_login_hint: idp.send_login_hint,
    allowed_redirect_uris: idp.allowed_redirect_uris,
    jit: idp.jit,
  }));

export type TrustedIdp = z.output<typeof trustedIdpSchema>;
export type JitRow = z.output<typeof jitRow>;

function kindOf(keys: SourceKeys): keyof typeof SOURCES | undefined {
  if (keys.tenant ?? keys.app_id) return 'a tenant of this file';
  if (keys.metadata) return 'an outside SAML IdP';
  if (keys.authorization_endpoint ?? keys.protocol === 'oauth') return 'an outside OAuth IdP';
  return keys.issuer ? 'an outside OIDC IdP' : undefined;
}

function checkMetadata(source: string, report: (message: string) => void): void {
  try {
    const { certificates } = readIdpMetadata(source);
    if (!certificates.some((pem) => certificate.safeParse(pem).success))
      report('has no whole RSA certificate for signing');
  } catch (error) {
    report(`cannot be read. ${messageOf(error)}`);
  }
}

function readSource(keys: SourceKeys, check: z.RefinementCtx): Source {
  const report = (message: string, ...path: PropertyKey[]): void =>
    check.addIssue({ code: 'custom', message, path });
  const kind = kindOf(keys);
  if (!kind) {
    report('needs tenant and app_id, or issuer, or metadata, or authorization_endpoint');
    return z.NEVER;
  }
  if (!keys.client_secret && (keys.token_endpoint_auth_method ?? 'none') !== 'none') {
    report('needs a client_secret', 'token_endpoint_auth_method');
  }
  if (keys.metadata?.startsWith('<')) checkMetadata(keys.metadata, (message) => report(message, 'metadata'));
  const { data, error } = SOURCES[kind].safeParse(keys);
  for (const issue of error?.issues ?? []) {
    if (issue.code === 'unrecognized_keys') issue.keys.forEach((key) => report(`is not for ${kind}`, key));
    else if (String(issue.path[0]) in keys) report(`${issue.message}, for ${kind}`, ...issue.path);
    else report(`is needed for ${kind}`, ...issue.path);
  }
  return data ?? z.NEVER;
}
