import type { ApiScope } from '../../../config/api-credential-schema.ts';
import type { Method, Route, TenantContext } from '../../../core/http/context.ts';
import { once } from '../../../core/once.ts';
import { allOrNothing } from '../../../core/sandbox/all-or-nothing.ts';
import { isV1, v1Route } from '../../envelope.ts';
import { requireScope } from '../../require-scope.ts';
import { v2Route } from '../../v2-format.ts';
import { warnOfParametersBesides } from '../answers.ts';

const loadWrites = once(() => import('./handlers.ts'));

type Write = [method: Method, path: string, handler: keyof Awaited<ReturnType<typeof loadWrites>>];

export const writeRoutes: Route[] = [
  ...guarded(
    ['Manage Users', 'Manage All'],
    [
      ['POST', '/api/1/users', 'createUser'],
      ['PUT', '/api/1/users/:id', 'updateUser'],
      ['DELETE', '/api/1/users/:id', 'deleteUser'],
      ['PUT', '/api/1/users/:id/add_roles', 'addRoles'],
      ['PUT', '/api/1/users/:id/remove_roles', 'removeRoles'],
      ['PUT', '/api/1/users/:id/set_custom_attributes', 'setCustomAttributes'],
      ['PUT', '/api/1/users/:id/logout', 'signOut'],
      ['POST', '/api/2/users', 'createUser'],
      ['PUT', '/api/2/users/:id', 'updateUser'],
      ['DELETE', '/api/2/users/:id', 'deleteUser'],
    ],
  ),
  ...guarded(
    ['Manage All'],
    [
      ['PUT', '/api/1/users/set_password_clear_text/:id', 'setPassword'],
      ['PUT', '/api/1/users/:id/lock_user', 'lockUser'],
      ['PUT', '/api/1/users/:id/set_state', 'setState'],
      ['POST', '/api/2/roles', 'createRole'],
      ['PUT', '/api/2/roles/:id', 'updateRole'],
      ['DELETE', '/api/2/roles/:id', 'deleteRole'],
      ['PUT', '/api/2/roles/:id/apps', 'setRoleApps'],
      ['POST', '/api/2/roles/:id/users', 'addRoleUsers'],
      ['DELETE', '/api/2/roles/:id/users', 'removeRoleUsers'],
      ['POST', '/api/2/roles/:id/admins', 'addRoleAdmins'],
      ['DELETE', '/api/2/roles/:id/admins', 'removeRoleAdmins'],
    ],
  ),
];

function guarded(scopes: ApiScope[], writes: Write[]): Route[] {
  return writes.map(([method, path, handler]) =>
    (isV1({ path }) ? v1Route : v2Route)(method, path, async (context: TenantContext) => {
      requireScope(context, scopes);
      // The mock has no mappings and no password rules, so these two parameters have nothing to switch.
      warnOfParametersBesides(context, ['mappings', 'validate_policy']);
      const write = (await loadWrites())[handler];
      return allOrNothing(context.sandbox, () => write(context));
    }),
  );
}
