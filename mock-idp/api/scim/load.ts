// The lazy boundary: a config without `scim` loads nothing that `index.ts` leads to.
import { directory } from '../../core/directory/directory.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { once } from '../../core/once.ts';
import { taskCounter } from './task-counter.ts';

export const loadScim = once(() => import('./index.ts'));

/** Tasks outlive their app's `scim`, so that they can still be read. */
export function usesScim(view: TenantView): boolean {
  return taskCounter.size(view) > 0 || directory.apps.list(view).some((app) => app.scim);
}
