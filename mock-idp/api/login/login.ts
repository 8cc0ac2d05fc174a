// OneLogin's Create Session Login Token call, and the Verify Factor call that follows it.
import * as z from 'zod';
import type { User } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { withMark } from '../../core/sandbox/sandbox-mark.ts';
import { randomHex } from '../../formats/random.ts';
import { recordSuccess } from '../../sign-in/rules.ts';
import { v1Success } from '../envelope.ts';
import { readJsonBody } from '../json-body.ts';
import { LOGIN_SCOPES, requireScope } from '../require-scope.ts';
import { authenticate, checkSubdomain, credentialsSchema, readCredentials } from './first-factor.ts';
import { defineSecondFactor, factorSchema, MFA_REQUIRED } from './second-factor.ts';
import {
  allowedOrigins,
  type SessionOptions,
  SESSION_TOKEN_SECONDS,
  sessionTokens,
} from './session-tokens.ts';
import { describeUser, fieldsSchema, readUserFields } from './user-fields.ts';

export const CALLBACK_PATH = '/api/1/verify_factor';

const UNKNOWN_USER = { status: 400, title: 'bad request' };

const loginSchema = credentialsSchema.extend({
  return_to_url: z.union([z.url({ protocol: /^https?$/ }), z.literal('')]).nullish(),
  browser_id: z.string().nullish(),
  fields: fieldsSchema,
});

interface LoginOptions extends SessionOptions {
  /** A state token that the static site stored in its first version has no `fields`. */
  fields?: string[];
}

const secondFactor = defineSecondFactor<LoginOptions>('login', ({ type }) => type);

export function logIn(context: TenantContext): Response {
  requireScope(context, LOGIN_SCOPES);
  const request = readCredentials(context, loginSchema);
  checkSubdomain(context, request);
  const fields = readUserFields(context, request.fields);
  const user = authenticate(context, request, UNKNOWN_USER);
  const options = {
    origins: allowedOrigins(context.request),
    returnTo: request.return_to_url || undefined,
    fields,
  };
  const challenge = secondFactor.challenge(context, { user, purpose: options }, CALLBACK_PATH);
  if (challenge)
    return v1Success(context, [{ ...challenge, user: describeUser(context, user, fields) }], {
      message: MFA_REQUIRED,
    });
  return issueSessionToken(context, user, options);
}

export function verifyLoginFactor(context: TenantContext): Response {
  requireScope(context, LOGIN_SCOPES);
  const request = readJsonBody(context, factorSchema);
  const { user, purpose: options } = secondFactor.find(context, request);
  const waiting = secondFactor.verify(context, user, request);
  if (waiting) return v1Success(context, undefined, { type: 'pending', message: waiting.pending });
  const origins = [...options.origins, ...allowedOrigins(context.request)];
  return issueSessionToken(context, user, { ...options, origins });
}

function issueSessionToken(
  context: TenantContext,
  user: User,
  { fields = [], ...options }: LoginOptions,
): Response {
  recordSuccess(context, user);
  const token = withMark(context, randomHex(40));
  sessionTokens.put(context, token, { ...options, userId: user.id });
  const login = {
    status: 'Authenticated',
    user: describeUser(context, user, fields),
    return_to_url: options.returnTo ?? null,
    expires_at: loginDate(context.now + SESSION_TOKEN_SECONDS * 1000),
    session_token: token,
  };
  return v1Success(context, [login]);
}

/** Formats a time as the login API does: `2016/01/07 05:56:21 +0000`. */
function loginDate(time: number): string {
  return new Date(time).toISOString().replaceAll('-', '/').replace('T', ' ').replace(/\..*/, ' +0000');
}
