// The password step of the login and SAML assertion calls. It applies sign-in/rules.ts, with the API's error
// texts.
import * as z from 'zod';
import type { User } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { checkPassword, LoginRefusal } from '../../sign-in/rules.ts';
import { readJsonBody } from '../json-body.ts';

interface Wording {
  status: number;
  title: string;
}

export const INVALID_CREDENTIALS: Wording = {
  status: 401,
  title: 'Authentication Failed: Invalid user credentials',
};

const EMPTY_FIELDS = new Map([
  ['username_or_email', 'username is empty'],
  ['password', 'password is empty'],
]);

export const credentialsSchema = z.object({
  username_or_email: z.string().min(1),
  password: z.string().min(1),
  subdomain: z.string().min(1),
  ip_address: z.string().nullish(),
});

type Credentials = z.output<typeof credentialsSchema>;

export function readCredentials<T extends Credentials>(context: TenantContext, schema: z.ZodType<T>): T {
  return readJsonBody(context, schema, { title: (field) => EMPTY_FIELDS.get(field) });
}

export function checkSubdomain({ tenant }: TenantContext, { subdomain }: Credentials): void {
  if (subdomain.toLowerCase() === tenant.key.toLowerCase()) return;
  throw new Refusal({
    reason: 'api-wrong-subdomain',
    status: 401,
    title: 'Invalid subdomain',
    cause: `The subdomain is ${quote(subdomain)}, and this API token is for ${tenant.name}.`,
    fix: `Send ${quote(tenant.key)}, the tenant's key in the config.`,
  });
}

/** The two APIs differ in what they say of a user who does not exist. */
export function authenticate(context: TenantContext, credentials: Credentials, unknownUser: Wording): User {
  try {
    return checkPassword(context, credentials.username_or_email, credentials.password);
  } catch (error) {
    if (!(error instanceof LoginRefusal)) throw error;
    const { reason, cause, fix } = error;
    if (reason === 'unknown-user') throw new Refusal({ reason, ...unknownUser, cause, fix });
    if (reason === 'wrong-password') throw new Refusal({ reason, ...INVALID_CREDENTIALS, cause, fix });
    throw error;
  }
}
