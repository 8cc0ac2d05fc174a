import { expect, test } from 'vitest';
import { buildSequence, firstChoice } from './sequence.ts';
import { BROWSER, HUB, message, redirect, SHOP, step } from './testing/steps.ts';

const SPOKE = { key: 'idp/spoke', name: 'Globex', role: 'spoke' };
const UNNAMED = { key: 'app', name: 'App', role: 'app' };
const REFUSAL = { kind: 'refusal', title: 'No', cause: 'Because.', fix: 'Mend it.' };

const arrowsOf = (...steps) => buildSequence(steps, []).arrows;
const lines = (...steps) =>
  arrowsOf(...steps).map(({ from, to, kind, label }) => `${from.name} ${kind} ${to.name}: ${label}`);

test("folds a party's redirects to itself, and keeps their notes and the arrow's id", () => {
  const first = { ...redirect(1, '/', HUB, '/portal'), notes: [{ kind: 'signed-in', user: 'a' }] };
  const [, page, ...rest] = arrowsOf(first, step(2, '/portal', { route: { label: 'App tiles' } }));
  expect(page).toMatchObject({
    id: arrowsOf(first)[1].id,
    label: 'App tiles',
    notes: first.notes,
    to: BROWSER,
  });
  expect(rest).toEqual([]);
});

test('draws a redirect and the request that follows it as one arrow, after the calls made meanwhile', () => {
  const request = message({ SAMLRequest: 'x' }, { root: 'AuthnRequest' });
  expect(
    lines(
      { ...redirect(1, '/access/initiate', SPOKE, '/sso', request), route: { label: 'Initiate URL' } },
      step(2, '/saml/metadata/1', {
        route: { label: 'SAML metadata' },
        during: 1,
        parties: { from: HUB, to: SPOKE },
      }),
      step(3, '/sso', { request, parties: { to: SPOKE }, notes: [{ kind: 'login-ui' }] }),
    ),
  ).toEqual([
    'Browser request Acme: Initiate URL',
    'Acme call Globex: SAML metadata',
    'Acme carried Globex: AuthnRequest',
    'Globex page Browser: Sign-in page',
  ]);
});

test('keeps a call whose own request has left the trace', () => {
  expect(lines(step(2, '/certs', { during: 1, parties: { from: HUB, to: SPOKE } }))).toHaveLength(1);
});

test('keeps two browsers apart when their steps interleave', () => {
  const arrows = arrowsOf(
    redirect(1, '/a', HUB, '/a2'),
    redirect(2, '/b', HUB, '/b2'),
    step(3, '/a2'),
    step(4, '/b2'),
  );
  expect(arrows.map(({ steps }) => steps.map(({ id }) => id))).toEqual([[1], [2], [1, 3], [2, 4]]);
});

test('gives a call that names no app to the app beside it, unless the call was refused', () => {
  const authorize = step(3, '/auth', {
    request: message({ response_type: 'code' }),
    parties: { author: SHOP },
  });
  const lookUp = (id, status) =>
    step(id, '/.well-known/openid-configuration', { status, parties: { from: UNNAMED } });
  expect(arrowsOf(lookUp(1, 404), lookUp(2, 200), authorize).map(({ from }) => from.name)).toEqual([
    'App',
    'Shop',
    'Shop',
    'Acme',
  ]);
});

test('orders the lanes browser, app, hub, spoke, whoever came first', () => {
  const { lanes } = buildSequence(
    [step(1, '/', { parties: { to: SPOKE } }), redirect(2, '/', SHOP, '/')],
    [],
  );
  expect(lanes).toEqual([BROWSER, SHOP, HUB, SPOKE]);
});

test.each([
  ['NoPassive', message({ SAMLResponse: 'x' }, { root: 'Response', error: 'NoPassive' })],
  ['access_denied', message({ error: 'access_denied' })],
])("shows an outside IdP's %s as its own failed message", (title, request) => {
  const outside = { key: 'outside/Other', name: 'Other', role: 'idp' };
  const back = step(2, '/access/idp', {
    route: { purpose: 'trusted-idp-answer' },
    request,
    status: 400,
    notes: [REFUSAL],
  });
  const chosen = firstChoice(arrowsOf(redirect(1, '/login', outside, '/sso'), back));
  expect(chosen).toMatchObject({ from: outside, to: HUB, kind: 'carried', failure: { title } });
});

test('a successful SAML status is no failure', () => {
  const sent = message({ SAMLResponse: 'x' }, { root: 'Response' });
  expect(arrowsOf(redirect(1, '/', SHOP, '/acs', sent))[1].failure).toBeUndefined();
});

test('selects the latest failure before any later step', () => {
  const refused = (id) => step(id, '/', { status: 403, notes: [REFUSAL] });
  expect(firstChoice(arrowsOf(refused(1), refused(2), step(3, '/')))).toMatchObject({
    id: '2-out',
    failure: REFUSAL,
  });
});

test('a call that got no answer is a failure', () => {
  const [call] = arrowsOf(step(1, '/token', { status: 0, parties: { from: HUB, to: SPOKE } }));
  expect(call.failure.cause).toContain('Globex could not be reached');
});

test('labels a SAML message with its subject', () => {
  const sent = message({ SAMLResponse: 'x' }, { root: 'Response', subject: 'a&b' });
  expect(arrowsOf(redirect(1, '/', SHOP, '/acs', sent))[1].detail).toBe('a&b');
});

test('names a request by its route, and never by its URL', () => {
  const tenants = [{ key: 'hub', apps: [{ id: 7, name: 'Shop' }] }];
  const labelOf = (path, route) => buildSequence([step(1, path, { route })], tenants).arrows[0].label;
  expect(labelOf('/anywhere', { purpose: 'launch', app: 7 })).toBe('Launch Shop');
  expect(labelOf('/anywhere', { label: 'Sign out' })).toBe('Sign out');
  expect(labelOf('/start/7', {})).toBe('Open Acme');
});

test("gives a discovery call to the app that comes next, even if another app's step is nearer", () => {
  const other = { key: 'app/Other', name: 'Other', role: 'app' };
  const response = message({ authorization_endpoint: 'http://localhost/auth' });
  const arrows = arrowsOf(
    redirect(1, '/', other, '/callback'),
    step(2, '/discovery', { response, parties: { from: UNNAMED } }),
    redirect(9, '/', SHOP, '/callback'),
  );
  expect(arrows.find(({ kind }) => kind === 'call').from).toBe(SHOP);
});
