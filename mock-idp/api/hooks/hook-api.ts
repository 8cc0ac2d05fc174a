import * as z from 'zod';
import { base64Function, HOOK_TYPE, hookSettings } from '../../config/hook-schema.ts';
import { isMapping } from '../../config/tree.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { json, reply } from '../../core/http/replies.ts';
import { toBase64 } from '../../formats/base64.ts';
import { messageOf, quoteAll, Refusal } from '../../formats/refusal.ts';
import { sourceOf } from '../../sign-in/hooks/job.ts';
import { type Hook, hookOf, logsOf, newStamp, setHook, variablesOf } from '../../sign-in/hooks/store.ts';
import { v2Page } from '../paging.ts';
import { NOT_FOUND } from '../v2-format.ts';
import { hookListQuery, MAX_PAGE, noSuch, readValidBody } from './api-rules.ts';

// Unknown keys are allowed, because clients send back everything that they read, including `id` and `status`.
const hookFields = z.object({
  type: z.literal(HOOK_TYPE),
  function: base64Function.refine(Boolean, 'is empty'),
  disabled: z.boolean().default(true),
  modules: z.record(z.string(), z.string()).optional(),
  fetch: z.string().optional(),
  ...hookSettings,
});
const hookBody = z.preprocess(withoutNulls, hookFields);

/** OneLogin's Go SDK sends null for a list or a map that was not set. */
function withoutNulls(body: unknown): unknown {
  if (!isMapping(body)) return body;
  return Object.fromEntries(Object.entries(body).filter(([, value]) => value !== null));
}

export function listHooks(context: TenantContext): Response {
  const type = hookListQuery(context, ['type']).get('type') ?? HOOK_TYPE;
  const all = [hookOf(context) ?? []].flat().filter((hook) => hook.type === type);
  return json(context, v2Page(context, all, MAX_PAGE).map(describe));
}

export async function getHook(context: TenantContext): Promise<Response> {
  const hook = requireHook(context);
  return json(context, { ...describe(hook), function: hook.function ?? (await encodedFile(context, hook)) });
}

export function createHook(context: TenantContext): Response {
  const { modules: stubs, fetch: fetchStub, ...body } = readHookBody(context);
  checkNoHookYet(context);
  return save(context, { ...body, ...newStamp(context), modules: {}, stubs, fetchStub }, 201);
}

export function updateHook(context: TenantContext): Response {
  const earlier = requireHook(context);
  const { id, created_at, modules, fetch } = earlier;
  const {
    modules: stubs = earlier.stubs,
    fetch: fetchStub = earlier.fetchStub,
    ...body
  } = readHookBody(context);
  return save(
    context,
    { ...body, ...newStamp(context), id, created_at, modules, stubs, fetch, fetchStub },
    200,
  );
}

export function deleteHook(context: TenantContext): Response {
  requireHook(context);
  setHook(context, undefined);
  return reply(context, 202, null);
}

export function listLogs(context: TenantContext): Response {
  requireHook(context);
  const filters = ['request_id', 'correlation_id'] as const;
  const query = hookListQuery(context, filters);
  const entries = logsOf(context).filter((entry) =>
    filters.every((name) => !query.get(name) || query.get(name) === entry[name]),
  );
  return json(context, v2Page(context, entries, MAX_PAGE));
}

function readHookBody(context: TenantContext): z.output<typeof hookBody> {
  const body = readValidBody(context, hookBody);
  const defined = variablesOf(context).map(({ name }) => name);
  const unknown = body.env_vars.filter((name) => !defined.includes(name));
  if (unknown.length === 0) return body;
  throw new Refusal({
    reason: 'hook-undefined-variable',
    status: 422,
    title: `env_vars: not defined: ${unknown.join(', ')}`,
    cause: `The hook names ${quoteAll(unknown)}; the variables are: ${quoteAll(defined)}.`,
    fix: 'Create each at /api/2/hooks/envs first.',
  });
}

function requireHook(context: TenantContext): Hook {
  const hook = hookOf(context);
  if (!hook || hook.id !== context.segments.id) throw noSuch('hook', context);
  return hook;
}

function checkNoHookYet(context: TenantContext): void {
  const hook = hookOf(context);
  if (!hook) return;
  throw new Refusal({
    reason: 'hook-already-exists',
    status: 409,
    title: `The '${HOOK_TYPE}' hook is synchronous and can only have one defined function`,
    cause: `${context.tenant.name} has the hook ${hook.id} already.`,
    fix: 'Update or delete that one.',
  });
}

function save(context: TenantContext, hook: Hook, status: number): Response {
  setHook(context, hook);
  return json(context, { ...describe(hook), function: hook.function }, status);
}

async function encodedFile(context: TenantContext, hook: Hook): Promise<string> {
  try {
    return toBase64(new TextEncoder().encode(await sourceOf(context, hook)));
  } catch (error) {
    throw new Refusal({
      reason: 'hook-file-unreadable',
      status: 404,
      title: NOT_FOUND,
      cause: messageOf(error),
    });
  }
}

function describe(hook: Hook): object {
  const { id, type, disabled, runtime, context_version, retries, timeout, options } = hook;
  const { env_vars, packages, conditions, created_at, updated_at } = hook;
  const settings = {
    disabled,
    runtime,
    context_version,
    retries,
    timeout,
    options,
    env_vars,
    packages,
    conditions,
  };
  return { id, type, status: 'ready', ...settings, created_at, updated_at };
}
