import type { Context, Route } from './context.ts';

export interface Match<C extends Context> {
  route: Route<C>;
  segments: Context['segments'];
}

export interface Router<C extends Context> {
  routes: Route<C>[];
  /** Gives the routes for a path, whatever their method. A trailing slash makes no difference. */
  match(path: string): Match<C>[];
}

export function createRouter<C extends Context>(routes: Route<C>[]): Router<C> {
  const fixed = new Map<string, Match<C>[]>();
  const patterns: { route: Route<C>; pattern: RegExp }[] = [];
  for (const route of routes) {
    if (/[:*]/.test(route.path)) patterns.push({ route, pattern: compile(route.path) });
    else fixed.set(route.path, [...(fixed.get(route.path) ?? []), { route, segments: {} }]);
  }
  const match: Router<C>['match'] = (rawPath) => {
    const path = rawPath.replace(/\/$/, '') || '/';
    return (
      fixed.get(path) ??
      patterns.flatMap(({ route, pattern }) => {
        const found = pattern.exec(path);
        return found ? [{ route, segments: { ...found.groups } }] : [];
      })
    );
  };
  return { routes, match };
}

/** Picks the match that answers this method. Where several routes fit, the first in the table wins. */
export function matchFor<C extends Context>(matches: Match<C>[], method: string): Match<C> | undefined {
  return matches.find(({ route }) => route.methods.some((allowed) => allowed === method));
}

function compile(path: string): RegExp {
  const source = path
    .replaceAll('.', '\\.')
    .replace(/:(\w+)/g, '(?<$1>[^/]+)')
    .replace(/\/\*$/, '(?<rest>/.*)?');
  return new RegExp(`^${source}$`);
}
