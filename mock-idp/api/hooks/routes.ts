import type { Method, Route } from '../../core/http/context.ts';
import { refuseHooks, v2Route } from '../v2-format.ts';
import { requireScope } from '../require-scope.ts';
import { createHook, deleteHook, getHook, listHooks, listLogs, updateHook } from './hook-api.ts';
import {
  createVariable,
  deleteVariable,
  getVariable,
  listVariables,
  updateVariable,
} from './variable-api.ts';

function route(method: Method, path: string, resolve: Route['resolve']): Route {
  const guarded: Route['resolve'] = (context) => {
    requireScope(context, ['Manage All']);
    return resolve(context);
  };
  return v2Route(method, `/api/2/hooks${path}`, guarded, refuseHooks);
}

export const hookRoutes: Route[] = [
  route('GET', '', listHooks),
  route('POST', '', createHook),
  route('GET', '/envs', listVariables),
  route('POST', '/envs', createVariable),
  route('GET', '/envs/:id', getVariable),
  route('PUT', '/envs/:id', updateVariable),
  route('DELETE', '/envs/:id', deleteVariable),
  route('GET', '/:id', getHook),
  route('PUT', '/:id', updateHook),
  route('DELETE', '/:id', deleteHook),
  route('GET', '/:id/logs', listLogs),
];
