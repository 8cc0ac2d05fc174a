import * as z from 'zod';
import { hooksSchema } from '../config/hook-schema.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { defineTable } from '../core/sandbox/table.ts';
import { type Hook, hookOf, newStamp, setHook } from '../sign-in/hooks/store.ts';
import { asTenant, inTenant } from './input.ts';
import type { SampleHook } from './types.ts';

const SOURCE = `exports.handler = async (context) => {
  const { id, user_identifier, policy_id } = context.user;
  console.log('Checking ' + user_identifier);
  // Turn away anyone who has no account here yet.
  if (id === null) return { success: false };
  return { success: true, user: { policy_id } };
};`;
const FUNCTION = btoa(SOURCE);

/** A tenant can have only one hook, so its own hook is kept here while the sample is enabled. */
const replacedHook = defineTable<Hook | undefined>('displaced-hook');
const ROW = 'hook';

function stateOf(context: TenantContext): SampleHook {
  const hook = hookOf(context);
  return { enabled: hook?.function === FUNCTION && !hook.disabled, source: SOURCE };
}

function read(control: Context): Response {
  return json(control, stateOf(asTenant(control, readInput(control, inTenant).tenant)));
}

function change(control: Context): Response {
  const { tenant, enabled } = readInput(control, inTenant.extend({ enabled: z.boolean() }));
  const context = asTenant(control, tenant);
  if (enabled !== stateOf(context).enabled) (enabled ? install : remove)(context);
  return json(control, stateOf(context));
}

function install(context: TenantContext): void {
  replacedHook.put(context, ROW, hookOf(context));
  const [sample] = hooksSchema.parse([{ function: FUNCTION }]);
  setHook(context, sample && { ...sample, ...newStamp(context) });
}

function remove(context: TenantContext): void {
  setHook(context, replacedHook.take(context, ROW));
}

export const sampleHookRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/sample-hook', resolve: read },
  { methods: ['POST'], path: '/sample-hook', resolve: change },
];
