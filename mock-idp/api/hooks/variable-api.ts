// A hook's environment variables. A value can be written, and never read back.
import * as z from 'zod';
import { envName } from '../../config/hook-schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { json, reply } from '../../core/http/replies.ts';
import { checkRoom } from '../../core/sandbox/capacity.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { newStamp, setVariables, type Variable, variablesOf } from '../../sign-in/hooks/store.ts';
import { v2Page } from '../paging.ts';
import { hookListQuery, MAX_PAGE, noSuch, readValidBody } from './api-rules.ts';

const MAX_VARIABLES = 1000;

const valueBody = z.object({ value: z.string() });
// OneLogin's Terraform provider reports that an update with either of these keys gets a 422.
const fixed = z.never('cannot be sent in an update; send only "value"').optional();
const updateBody = valueBody.extend({ id: fixed, name: fixed });
const variableBody = valueBody.extend({ name: envName });

export function listVariables(context: TenantContext): Response {
  hookListQuery(context, []);
  return json(context, v2Page(context, variablesOf(context), MAX_PAGE).map(describe));
}

export function getVariable(context: TenantContext): Response {
  return json(context, describe(requireVariable(context)));
}

export function createVariable(context: TenantContext): Response {
  const variable = { ...readValidBody(context, variableBody), ...newStamp(context) };
  const all = variablesOf(context);
  if (all.some(({ name }) => name === variable.name)) {
    const cause = `${context.tenant.name} has a variable ${quote(variable.name)} already.`;
    throw new Refusal({
      reason: 'hook-variable-exists',
      status: 409,
      title: 'An environment variable with this name already exists',
      cause,
    });
  }
  checkRoom(all.length, MAX_VARIABLES, 'environment variables', 'Delete one that no hook uses.');
  setVariables(context, [...all, variable]);
  return json(context, describe(variable), 201);
}

export function updateVariable(context: TenantContext): Response {
  const { updated_at } = newStamp(context);
  const variable = {
    ...requireVariable(context),
    value: readValidBody(context, updateBody).value,
    updated_at,
  };
  setVariables(
    context,
    variablesOf(context).map((each) => (each.id === variable.id ? variable : each)),
  );
  return json(context, describe(variable));
}

export function deleteVariable(context: TenantContext): Response {
  const { id } = requireVariable(context);
  setVariables(
    context,
    variablesOf(context).filter((each) => each.id !== id),
  );
  return reply(context, 204, null);
}

function requireVariable(context: TenantContext): Variable {
  const variable = variablesOf(context).find(({ id }) => id === context.segments.id);
  if (!variable) throw noSuch('environment variable', context);
  return variable;
}

function describe({ id, name, created_at, updated_at }: Variable): object {
  return { id, name, created_at, updated_at };
}
