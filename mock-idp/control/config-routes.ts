// Writes a sandbox's world as a config.
import * as z from 'zod';
import { parseConfig } from '../config/parse.ts';
import { ConfigError } from '../config/problems.ts';
import { directory } from '../core/directory/directory.ts';
import { listTrustedIdps } from '../core/directory/trusted-idps.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { toBase64 } from '../formats/base64.ts';
import { messageOf, oneLine, Refusal } from '../formats/refusal.ts';
import { sourceOf } from '../sign-in/hooks/job.ts';
import { type Hook, hookOf, variablesOf } from '../sign-in/hooks/store.ts';
import { withCurrentUsers } from './app-input.ts';
import { asTenant } from './input.ts';

const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY-----/;

async function exportConfig(control: Context): Promise<Response> {
  readInput(control, z.strictObject({}));
  const { world } = control.runtime;
  const tenants = await Promise.all(
    [...world.tenants.keys()].map(async (key) => [key, await tenantConfig(asTenant(control, key))]),
  );
  try {
    // The config is parsed before it is sent, so that nobody is given a file that `serve` would refuse.
    return json(control, parseConfig({ domain: world.domain, tenants: Object.fromEntries(tenants) }));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw notExportable(oneLine(error.message), 'Change that value in the mock, and ask again.');
  }
}

async function tenantConfig(context: TenantContext): Promise<object> {
  const { key, base_url } = context.tenant;
  const hook = hookOf(context);
  // The private key is left out, and so is the certificate, which is of no use without it.
  const settings = without(context.tenant, ['key', 'position', 'configured', 'signing_key', 'certificate']);
  return {
    ...settings,
    // An address that comes from the domain is left out, so that it follows an edit of the domain.
    base_url: base_url === `https://${key}.${context.runtime.world.domain}` ? undefined : base_url,
    roles: directory.roles.list(context),
    users: directory.users.list(context),
    apps: directory.apps.list(context).map((app) => withCurrentUsers(context, app)),
    trusted_idps: listTrustedIdps(context),
    hooks: hook ? [await hookConfig(context, hook)] : [],
    hook_env: Object.fromEntries(
      variablesOf(context).map(({ name, value }) => [name, PRIVATE_KEY.test(value) ? '' : value]),
    ),
  };
}

/** A hook's file becomes its `function`, so that the config needs no file beside it. Stubs keep their paths. */
async function hookConfig(context: TenantContext, hook: Hook): Promise<object> {
  const subject = `The hook of ${context.tenant.name}`;
  if (hook.fetchStub || Object.keys(hook.stubs ?? {}).length > 0) {
    throw notExportable(
      `${subject} has stubs that the API was given as text, and a config can name a stub only by its file.`,
      'Update the hook with "modules": {} and "fetch": "", or delete it, and ask again.',
    );
  }
  const source = await sourceOf(context, hook).catch((error: unknown) => {
    throw notExportable(
      `${subject} cannot be read: ${messageOf(error)}`,
      'Put its file back, and ask again.',
    );
  });
  const defined = variablesOf(context).map(({ name }) => name);
  // A config cannot name a removed role, so such conditions are left out. If one of them required the role, the hook
  // could never run, and is written as disabled.
  const onRemovedRoles = hook.conditions.filter(({ value }) => !directory.roles.get(context, Number(value)));
  return {
    ...without(hook, ['id', 'created_at', 'updated_at', 'file', 'stubs', 'fetchStub']),
    function: hook.function ?? toBase64(new TextEncoder().encode(source)),
    env_vars: hook.env_vars.filter((name) => defined.includes(name)),
    conditions: hook.conditions.filter((condition) => !onRemovedRoles.includes(condition)),
    disabled: hook.disabled || onRemovedRoles.some(({ operator }) => operator === '~'),
  };
}

function without<T extends object>(value: T, keys: (keyof T)[]): object {
  return Object.fromEntries(Object.entries(value).filter(([key]) => !keys.some((each) => each === key)));
}

function notExportable(cause: string, fix: string): Refusal {
  const title = 'This world cannot be written as a config';
  return new Refusal({ status: 409, reason: 'config-not-exportable', title, cause, fix });
}

export const configRoutes: Route<Context>[] = [{ methods: ['GET'], path: '/config', resolve: exportConfig }];
