// The manual lists every route of the tables, and no other.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { controlRoutes } from './control/routes.ts';
import { demoApps } from './demo-apps/demo-apps.ts';
import { tenantRoutes } from './routes.ts';

const read = (page: string) => readFileSync(new URL(`../docs/reference/${page}`, import.meta.url), 'utf8');
const spansOf = (text: string) => [...text.matchAll(/`([^`]+)`/g)].map(([, span]) => span);
/** The manual writes `<app id>` and `…` for a table's `:appId` and `*`. */
const shapes = (calls: string[]) =>
  new Set(calls.map((call) => call.replace(/<[^>]+>|:\w+/g, ':').replace('…', '*')));
const callsOf = (routes) =>
  routes.flatMap(({ methods, path }) => methods.map((method) => `${method} ${path}`));

test("protocols.md and api.md have a tenant's routes", () => {
  const listed = [...(read('protocols.md') + read('api.md')).matchAll(/^\| ([A-Z, ]+?) +\| (.+?) \|/gm)]
    .flatMap(([, methods, paths]) =>
      callsOf(spansOf(paths).map((path) => ({ methods: methods.split(', '), path }))),
    )
    .flatMap((call) => [call, call.replace('/oidc/2/', '/oidc/')]);
  const routes = tenantRoutes.filter(({ path }) => !/^\/(api|api\/2|auth)\/\*$/.test(path));
  expect(shapes(listed)).toEqual(shapes(callsOf(routes)));
});

test.each(demoApps)('demo-world.md has the routes of $name', ({ key, routes }) => {
  const item = read('demo-world.md')
    .match(/^- .+(\n {2}.+)*/gm)!
    .find((each) => each.includes(`\`/sp/${key}\``))!;
  const listed = spansOf(item).filter((path) => !path.startsWith('/sp/'));
  expect(shapes(['/', ...listed])).toEqual(shapes(routes.map(({ path }) => path)));
});

test("control.md has the control API's routes", () => {
  const listed = spansOf(read('control.md')).filter((span) => /^[A-Z]+ \//.test(span));
  expect(shapes(listed)).toEqual(shapes(callsOf(controlRoutes)));
});
