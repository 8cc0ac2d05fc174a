import * as z from 'zod';
import { apiCredentialSchema } from './api-credential-schema.ts';
import { apiSchema } from './api-schema.ts';
import { appSchema, type AppTypeKey } from './app-schema.ts';
import { domainSchema } from './domain.ts';
import { envName, hooksSchema } from './hook-schema.ts';
import { certificate, certifies, privateKey } from './pem.ts';
import { policySchema } from './policy-schema.ts';
import { trustedIdpSchema } from './trusted-idp-schema.ts';
import { userSchema } from './user-schema.ts';
import { baseUrl, flag, id, list, numbered, oneOf, text } from './values.ts';
import { webhookSchema } from './webhook-schema.ts';

export const CONFIG_VERSION = 1;

/** The first id that each kind of item gets when the config gives it no id. */
export const FIRST_IDS = { role: 1, group: 1, policy: 1, user: 101, app: 1001 };

const namedRole = z.strictObject({ id: id.optional(), name: text });
const roleSchema = z.union(
  [text.transform((name): z.output<typeof namedRole> => ({ name })), namedRole],
  'is not a role: write its name, or { id: 1, name: Staff }',
);

const groupSchema = z.strictObject({ id: id.optional(), name: text });

const tenantSchema = z.strictObject({
  name: text.optional(),
  base_url: baseUrl.optional(),
  signing_key: privateKey.optional(),
  certificate: certificate.optional(),
  one_click_sign_in: flag.default(true),
  quirks: list(oneOf(['absolute-relay-state-only', 'rejects-login-hint'])),
  roles: list(roleSchema).transform(numbered(FIRST_IDS.role)),
  groups: list(groupSchema)
    .describe('The groups that the REST API lists.')
    .transform(numbered(FIRST_IDS.group)),
  policies: list(policySchema).transform(numbered(FIRST_IDS.policy)),
  users: list(userSchema).transform(numbered(FIRST_IDS.user)),
  users_file: text.optional(),
  apps: list(appSchema).transform(numbered(FIRST_IDS.app)),
  trusted_idps: list(trustedIdpSchema),
  api_credentials: list(apiCredentialSchema),
  apis: list(apiSchema).describe('APIs that have scopes and claims of their own.'),
  webhooks: list(webhookSchema).describe("Where the tenant's events are posted."),
  hooks: hooksSchema,
  hook_env: z.record(envName, z.string()).default({}),
});

type TenantDraft = z.output<typeof tenantSchema>;

export type User = TenantDraft['users'][number] & { username: string; email: string };
/** A user as people write one. */
export type UserInput = z.input<typeof userSchema>;
export type Role = TenantDraft['roles'][number];
export type Group = TenantDraft['groups'][number];
export type App = TenantDraft['apps'][number];
export type AppOf<Type extends AppTypeKey> = App & Required<Pick<App, Type>>;
export type TenantConfig = Omit<TenantDraft, 'users' | 'users_file'> & { name: string; users: User[] };

/** A user needs only a username or an email. The missing value is derived from the other. */
export function signInNames(
  user: { username?: string; email?: string },
  tenantKey: string,
): Pick<User, 'username' | 'email'> {
  const username = user.username ?? user.email ?? '';
  const email = user.email ?? (username.includes('@') ? username : `${username}@${tenantKey}.example`);
  return { username, email: email.toLowerCase() };
}

export function completeUser(user: TenantDraft['users'][number], tenantKey: string): User {
  return { ...user, ...signInNames(user, tenantKey) };
}

function completeTenant(tenant: TenantDraft, key: string): TenantConfig {
  return { ...tenant, name: tenant.name ?? key, users: tenant.users.map((user) => completeUser(user, key)) };
}

function certifiesOwnKey(tenant: TenantDraft): boolean {
  return !tenant.certificate || (!!tenant.signing_key && certifies(tenant.certificate, tenant.signing_key));
}

const subdomain = text
  .toLowerCase()
  .regex(/^[a-z0-9][a-z0-9-]*$/, 'is not a subdomain: use a-z, 0-9 and "-"');

const fileSchema = z.strictObject({
  /** Editors use this key to find the JSON schema. */
  $schema: text.optional(),
  version: z
    .literal(CONFIG_VERSION, `is not a version that this Launchpath reads: it reads ${CONFIG_VERSION}`)
    .default(CONFIG_VERSION),
  domain: domainSchema.optional(),
  tenants: z
    .record(
      subdomain,
      tenantSchema.refine(certifiesOwnKey, {
        when: ({ issues }) => issues.length === 0,
        path: ['certificate'],
        error: `needs the "signing_key" that it was issued for`,
      }),
    )
    .refine((tenants) => Object.keys(tenants).length > 0, 'needs at least one tenant')
    .transform((tenants) =>
      Object.fromEntries(Object.entries(tenants).map(([key, tenant]) => [key, completeTenant(tenant, key)])),
    ),
});

export const configSchema = fileSchema.transform(({ version, domain, tenants }) => ({
  version,
  ...(domain && { domain }),
  tenants,
}));

/** A config as people write it. */
export type ConfigInput = z.input<typeof configSchema>;
/** A config as it was understood, with every default filled in. It is itself a valid input. */
export type Config = z.output<typeof configSchema>;
