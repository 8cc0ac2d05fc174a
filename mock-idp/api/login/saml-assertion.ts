// Generate SAML Assertion, and its Verify Factor. The two versions differ only in how they wrap an answer.
import type { SamlApp } from '../../app-types/saml/addresses.ts';
import { loadSamlIdp } from '../../app-types/saml/routes.ts';
import { deviceName } from '../../config/mfa-device-schema.ts';
import type { User } from '../../config/schema.ts';
import { checkGranted, requireAppOf } from '../../core/directory/apps.ts';
import { openSession, sessions } from '../../core/directory/sessions.ts';
import type { Context, Route, TenantContext } from '../../core/http/context.ts';
import { json } from '../../core/http/replies.ts';
import { quote, type Refusal } from '../../formats/refusal.ts';
import { postFields } from '../../formats/saml/bindings.ts';
import { recordSuccess } from '../../sign-in/rules.ts';
import { v1Route, v1Success } from '../envelope.ts';
import { readJsonBody } from '../json-body.ts';
import { INVALID_TOKEN, LOGIN_SCOPES, requireScope } from '../require-scope.ts';
import { v2Error, v2Route } from '../v2-format.ts';
import {
  authenticate,
  checkSubdomain,
  credentialsSchema,
  INVALID_CREDENTIALS,
  readCredentials,
} from './first-factor.ts';
import {
  type Challenge,
  defineSecondFactor,
  factorSchema,
  idSchema,
  invalidStateToken,
  MFA_REQUIRED,
  type Pending,
} from './second-factor.ts';

type Outcome = { assertion: string } | { challenge: Challenge } | Pending;

const assertionSchema = credentialsSchema.extend({ app_id: idSchema });
const verifySchema = factorSchema.extend({ app_id: idSchema });

const secondFactor = defineSecondFactor<{ appId: number }>('saml', deviceName);

async function generate(context: TenantContext, version: 1 | 2): Promise<Outcome> {
  requireScope(context, LOGIN_SCOPES);
  const request = readCredentials(context, assertionSchema);
  checkSubdomain(context, request);
  const app = requireAppOf(context, request.app_id, 'saml');
  const user = authenticate(context, request, INVALID_CREDENTIALS);
  checkGranted(app, user);
  const callbackPath = `/api/${version}/saml_assertion/verify_factor`;
  const challenge = secondFactor.challenge(context, { user, purpose: { appId: app.id } }, callbackPath);
  return challenge ? { challenge } : issueAssertion(context, app, user);
}

async function verify(context: TenantContext): Promise<Outcome> {
  requireScope(context, LOGIN_SCOPES);
  const request = readJsonBody(context, verifySchema);
  const { user, purpose } = secondFactor.find(context, request);
  if (request.app_id !== String(purpose.appId))
    throw invalidStateToken(`It is for app ${purpose.appId}, and the app_id is ${quote(request.app_id)}.`);
  const app = requireAppOf(context, request.app_id, 'saml');
  return secondFactor.verify(context, user, request) ?? issueAssertion(context, app, user);
}

async function issueAssertion(context: TenantContext, app: SamlApp, user: User): Promise<Outcome> {
  recordSuccess(context, user);
  // The assertion needs a SessionIndex, but no browser holds this session, so the tenant keeps none.
  const session = openSession(context, user);
  sessions.take(context, session.id);
  const { issueResponse } = await loadSamlIdp();
  const xml = await issueResponse(context, { app }, { user, session });
  return { assertion: postFields('SAMLResponse', { xml }).SAMLResponse ?? '' };
}

function answerV1(context: Context, outcome: Outcome): Response {
  if ('pending' in outcome)
    return v1Success(context, undefined, { type: 'pending', message: outcome.pending });
  if ('assertion' in outcome) return v1Success(context, outcome.assertion);
  return v1Success(context, [outcome.challenge], { message: MFA_REQUIRED });
}

function answerV2(context: Context, outcome: Outcome): Response {
  if ('pending' in outcome) return json(context, { message: outcome.pending });
  if ('assertion' in outcome) return json(context, { data: outcome.assertion, message: 'Success' });
  return json(context, { ...outcome.challenge, message: MFA_REQUIRED });
}

/** A refused user is "Unauthorized" here, where the rest of version 2 says "UnauthorizedError". */
function refuseV2(context: Context, refusal: Refusal): Response {
  const error = v2Error(refusal);
  const name = error.statusCode === 401 && refusal.code !== INVALID_TOKEN ? 'Unauthorized' : error.name;
  return json(context, { ...error, name }, error.statusCode);
}

const generateRoutes = [
  v1Route('POST', '/api/1/saml_assertion', async (context) => answerV1(context, await generate(context, 1))),
  v2Route(
    'POST',
    '/api/2/saml_assertion',
    async (context) => answerV2(context, await generate(context, 2)),
    refuseV2,
  ),
];

const verifyRoutes = [
  v1Route('POST', '/api/1/saml_assertion/verify_factor', async (context) =>
    answerV1(context, await verify(context)),
  ),
  v2Route(
    'POST',
    '/api/2/saml_assertion/verify_factor',
    async (context) => answerV2(context, await verify(context)),
    refuseV2,
  ),
];

export const samlAssertionRoutes: Route[] = [
  ...generateRoutes.map((route) => ({ ...route, label: 'password → SAML assertion' })),
  ...verifyRoutes.map((route) => ({ ...route, label: 'Login API: security code' })),
];
