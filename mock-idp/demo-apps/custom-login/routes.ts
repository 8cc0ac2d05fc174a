// The app server of the portal's custom login page. The API secret stays here.
import * as z from 'zod';
import type { Context, Route } from '../../core/http/context.ts';
import { readInput } from '../../core/http/input.ts';
import { refusalJson } from '../../core/http/refusals.ts';
import { json, redirect } from '../../core/http/replies.ts';
import { connect } from './api-client.ts';
import { outcomeOf } from './outcome.ts';

const credentials = z.object({ username_or_email: z.string(), password: z.string() });
const factor = z.object({
  state_token: z.string(),
  device_id: z.string(),
  otp_token: z.string().optional(),
  do_not_notify: z.boolean().optional(),
});

const pageUrl = ({ root }: Context): string => `${root}/custom-login`;

async function logIn(context: Context): Promise<Response> {
  const typed = readInput(context, credentials);
  const api = await connect(context);
  const answer = await api.call({
    step: '2',
    path: '/api/1/login/auth',
    // Allow only the page's own origin. If the request could name the origin, any site could use the token.
    headers: { 'Custom-Allowed-Origin-Header-1': new URL(pageUrl(context)).origin },
    body: { ...typed, subdomain: api.tenant.key, return_to_url: `${pageUrl(context)}?returned` },
  });
  return json(context, { outcome: await outcomeOf(api, answer), calls: api.calls });
}

async function verify(context: Context): Promise<Response> {
  const body = readInput(context, factor);
  const api = await connect(context);
  const step = body.otp_token === undefined && !body.do_not_notify ? '2a' : '2c';
  const answer = await api.call({ step, path: '/api/1/login/verify_factor', body });
  return json(context, { outcome: await outcomeOf(api, answer), calls: api.calls });
}

export const customLoginRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: (context) => redirect(context, pageUrl(context)) },
  { methods: ['POST'], path: '/login', resolve: logIn, refuse: refusalJson },
  { methods: ['POST'], path: '/verify', resolve: verify, refuse: refusalJson },
];
