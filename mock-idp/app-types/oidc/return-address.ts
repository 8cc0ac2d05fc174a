import type { TenantContext } from '../../core/http/context.ts';
import { reportRefusal } from '../../core/http/refusals.ts';
import { redirect } from '../../core/http/replies.ts';
import { encodeFields, type Fields, withQuery } from '../../core/http/urls.ts';
import { postForm } from '../../core/pages/post-form.ts';
import { Refusal } from '../../formats/refusal.ts';
import { checkRegistered, type Client, requireClient } from './clients.ts';
import { errorFields, requireParameter } from './errors.ts';

export const RESPONSE_MODES = ['form_post', 'fragment', 'query'] as const;

/** Where and how the answer to an authorization request goes, an error included. */
export interface ReturnAddress {
  client: Client;
  redirectUri: string;
  mode: (typeof RESPONSE_MODES)[number];
  state?: string;
  /** The parameter of RFC 9207. OneLogin does not send it, so only a fault sets it. */
  iss?: string;
}

/** RFC 6749 §4.1.2.1: until these checks pass, nothing is redirected. */
export function readReturnAddress(context: TenantContext, parameters: URLSearchParams): ReturnAddress {
  const client = requireClient(context, requireParameter(parameters, 'client_id'));
  const redirectUri = checkRegistered(
    context,
    client,
    'redirect_uris',
    requireParameter(parameters, 'redirect_uri'),
  );
  return { client, redirectUri, mode: chooseMode(parameters), state: parameters.get('state') || undefined };
}

function chooseMode(parameters: URLSearchParams): ReturnAddress['mode'] {
  const asked = parameters.get('response_mode');
  if (asked === 'form_post' || asked === 'fragment') return asked;
  return parameters.get('response_type')?.split(' ').includes('id_token') ? 'fragment' : 'query';
}

export function sendBack(
  context: TenantContext,
  { redirectUri, mode, state, iss }: ReturnAddress,
  answer: Fields,
): Response {
  const fields = { ...answer, state, iss };
  if (mode === 'form_post') return postForm(context, redirectUri, fields);
  return redirect(
    context,
    mode === 'query' ? withQuery(redirectUri, fields) : `${redirectUri}#${encodeFields(fields)}`,
  );
}

export async function sendingErrorsBack(
  context: TenantContext,
  address: ReturnAddress,
  respond: () => Response | Promise<Response>,
): Promise<Response> {
  try {
    return await respond();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    reportRefusal(context, error);
    return sendBack(context, address, errorFields(error));
  }
}
