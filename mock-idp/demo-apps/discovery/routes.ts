// A SAML service provider with several customers, which shows each way of choosing their IdP.
import type { Context, Route } from '../../core/http/context.ts';
import { json, redirect } from '../../core/http/replies.ts';
import { currentVisitor, signOutVisitor } from '../app-session.ts';
import { registrationsOf } from '../saml-app-registrations.ts';
import { consumeAssertion } from './acs.ts';
import { matching } from './customers.ts';
import { forget } from './memory.ts';
import { arrivedPage, chooserPage } from './pages.ts';
import * as ways from './ways.ts';

function showHome(context: Context): Response | Promise<Response> {
  const named = context.url.searchParams.get('idp');
  if (named !== null) return ways.byKey(context, 'query', named);
  const visitor = currentVisitor(context);
  return visitor ? arrivedPage(context, visitor) : (ways.byCustomDomain(context) ?? chooserPage(context));
}

function search(context: Context): Response {
  const found = matching(registrationsOf(context), context.url.searchParams.get('q') ?? '');
  return json(
    context,
    found.map(({ tenant: { key, name } }) => ({ key, name })),
  );
}

function thenHome(act: (context: Context) => void): Route<Context>['resolve'] {
  return (context) => {
    act(context);
    return redirect(context, `${context.base}/`);
  };
}

const get = (path: string, resolve: Route<Context>['resolve']): Route<Context> => ({
  methods: ['GET'],
  path,
  resolve,
});
const post = (path: string, resolve: Route<Context>['resolve']): Route<Context> => ({
  methods: ['POST'],
  path,
  resolve,
});

export const discoveryRoutes: Route<Context>[] = [
  get('/', showHome),
  post('/login', (context) => ways.byKey(context, 'button', context.form.get('idp'))),
  post('/email', ways.byEmailDomain),
  { ...get('/search', search), backChannel: true },
  post('/match', (context) => ways.byKey(context, 'type-ahead', context.form.get('idp'))),
  get('/common-domain', ways.byCommonDomain),
  get('/probe', (context) => ways.byProbing(context)),
  get('/probe/none', (context) =>
    chooserPage(context, 'Every identity provider answered NoPassive: you have a session at none.'),
  ),
  get('/domain/:key', (context) => ways.byKey(context, 'custom-domain', context.segments.key)),
  get('/a/:key', (context) => ways.byKey(context, 'path', context.segments.key)),
  get('/device', ways.byDeviceType),
  get('/remembered', ways.byRememberedChoice),
  get('/start-page', ways.byStartPage),
  post('/acs', consumeAssertion),
  { ...post('/logout', thenHome(signOutVisitor)), label: 'Sign out' },
  post('/forget', thenHome(forget)),
];
