import { type Context, parametersOf } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import type { LogoutRequest } from '../formats/saml/logout-messages.ts';
import { LOGGED_OUT, type LogoutStatus, UNKNOWN_PRINCIPAL } from '../formats/saml/logout-status.ts';
import { SUCCESS } from '../formats/saml/names.ts';
import { loadSamlSp } from '../sign-in/saml-sp/load.ts';
import { currentVisitor, signOutVisitor } from './app-session.ts';
import { registrationsOf } from './saml-app-registrations.ts';

export async function singleLogoutService(context: Context): Promise<Response> {
  const { acceptLogoutResponse, answerLogoutRequest } = await loadSamlSp();
  const [connection] = registrationsOf(context);
  if (!parametersOf(context).has('SAMLResponse'))
    return answerLogoutRequest(context, connection, (request) => logOut(context, request));
  const [code, detail] = await acceptLogoutResponse(context, connection);
  const complete = code === SUCCESS && !detail;
  return redirect(context, `${context.base}/${complete ? '' : '?logout=partial'}`);
}

function logOut(context: Context, { nameId, sessionIndexes }: LogoutRequest): LogoutStatus {
  const subject = currentVisitor(context)?.saml;
  if (!subject) return LOGGED_OUT;
  const sameSession = sessionIndexes.length === 0 || sessionIndexes.includes(subject.sessionIndex ?? '');
  const sameUser = nameId === undefined || nameId === subject.nameId;
  if (!sameUser || !sameSession) return UNKNOWN_PRINCIPAL;
  signOutVisitor(context);
  return LOGGED_OUT;
}
