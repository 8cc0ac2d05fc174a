import * as z from 'zod';
import type { TrustedIdp } from '../config/trusted-idp-schema.ts';
import { forgetProvisioned } from '../core/directory/provisioned-users.ts';
import { listTrustedIdps, switchTrustedIdp } from '../core/directory/trusted-idps.ts';
import type { Context, Route } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json, reply } from '../core/http/replies.ts';
import { asTenant, inTenant, requireNamed } from './input.ts';
import type { TrustedIdpInfo } from './types.ts';

const switchInput = inTenant.extend({
  idp: z.string(),
  default: z.boolean().optional(),
  send_login_hint: z.boolean().optional(),
  jit: z.boolean().optional(),
});

/** Leaves out the client secret of an outside IdP. */
export function describeTrustedIdp(idp: TrustedIdp): TrustedIdpInfo {
  const { id, name, protocol, login_button, send_login_hint } = idp;
  return { id, name, protocol, login_button, default: idp.default, send_login_hint, jit: Boolean(idp.jit) };
}

function list(control: Context): Response {
  const context = asTenant(control, readInput(control, inTenant).tenant);
  return json(control, listTrustedIdps(context).map(describeTrustedIdp));
}

function update(control: Context): Response {
  const { tenant, idp, ...changes } = readInput(control, switchInput);
  const context = asTenant(control, tenant);
  const find = (): TrustedIdp => requireNamed('Trusted IdP', listTrustedIdps(context), idp);
  switchTrustedIdp(context, find().id, changes);
  return json(control, describeTrustedIdp(find()));
}

function forget(control: Context): Response {
  for (const key of control.runtime.world.tenants.keys()) forgetProvisioned(asTenant(control, key));
  return reply(control, 204, null);
}

export const trustedIdpRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/trusted-idps', resolve: list },
  { methods: ['PATCH'], path: '/trusted-idps', resolve: update },
  { methods: ['DELETE'], path: '/provisioned-users', resolve: forget },
];
