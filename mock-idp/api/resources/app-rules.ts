// The mock has no rules of its own. It shows the one that OneLogin would need for an app's `scim.groups`.
import type { App } from '../../config/schema.ts';
import type { Resource } from './resource.ts';

export function appsWithRule(app: App): App[] {
  return app.scim?.groups ? [app] : [];
}

/** An app has one rule at most, so the rule takes the app's id. */
export const groupsRule: Resource<App> = {
  name: 'Rule',
  fields: {
    id: (app) => app.id,
    name: () => 'Send roles as groups',
    match: () => 'all',
    enabled: () => true,
    position: () => 1,
    conditions: () => [],
    actions: () => [{ action: 'set_groups', value: ['roles'], expression: '.*' }],
  },
};
