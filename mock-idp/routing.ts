// Who answers at a location, and by which routes. Only OIDC is loaded at start: the rest waits for its first request.
import { oidcRoutes } from './app-types/oidc/routes.ts';
import { healthRoute } from './control/health.ts';
import type { Context } from './core/http/context.ts';
import type { Location } from './core/http/locate.ts';
import { createRouter, type Match, type Router } from './core/http/router.ts';
import { tenantBase } from './core/http/urls.ts';

type Party = Pick<Context, 'party' | 'base' | 'brand'>;

function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => (loaded ??= load());
}

function withRest<C extends Context>(
  first: Router<C>,
  loadRest: () => Promise<Router<C>>,
): (path: string) => Promise<Match<C>[]> {
  const rest = once(loadRest);
  return async (path) => {
    const matches = first(path);
    return matches.length > 0 ? matches : (await rest())(path);
  };
}

export const matchTenantRoutes = withRest(createRouter(oidcRoutes), async () =>
  createRouter((await import('./routes.ts')).tenantRoutes),
);

export const matchControlRoutes = withRest(createRouter([healthRoute]), async () =>
  createRouter((await import('./control/routes.ts')).controlRoutes),
);

const loadDemoApps = once(async () => {
  const { demoApps } = await import('./demo-apps/demo-apps.ts');
  return new Map(demoApps.map(({ key, name, routes }) => [key, { name, router: createRouter(routes) }]));
});

export async function matchDemoAppRoutes(key: string, path: string): Promise<Match<Context>[]> {
  return (await loadDemoApps()).get(key)?.router(path) ?? [];
}

export async function partyAt(location: Location): Promise<Party> {
  if (location.kind === 'tenant') {
    const { key, name, position } = location.tenant;
    const brand = { name, kind: 'Identity provider', colour: position + 1 };
    return { party: `idp/${key}`, base: tenantBase(location, location.tenant), brand };
  }
  const app = location.kind === 'demo-app' && (await loadDemoApps()).get(location.name);
  if (app) {
    const party = `sp/${location.name}`;
    return {
      party,
      base: `${location.root}/${party}`,
      brand: { name: app.name, kind: 'Demo app', colour: 0 },
    };
  }
  return { party: 'mock', base: location.root, brand: { name: 'Launchpath', kind: 'Mock', colour: 0 } };
}
