import { describe, expect, onTestFinished, test } from 'vitest';
import { scimServer, TOKEN } from '../../../api/scim/testing/scim-server.ts';
import { TEST_STATE } from '../../../testing/test-mock.ts';
import { startServer } from '../../node/server.ts';
import { REAL_GROUP, REAL_USER, startScimStage } from '../testing/scim-stage.ts';
import { runScimAudit } from './run-scim-audit.ts';
import { STEPS } from './run-steps.ts';

const NAMES = STEPS.map(({ name }) => name);
const skipped = (...names: string[]) => Object.fromEntries(names.map((name) => [name, 'not-applicable']));
const stopsAt = (name: string) => ({ [name]: 'fail', ...skipped(...NAMES.slice(NAMES.indexOf(name) + 1)) });
const notPassed = ({ results }) =>
  Object.fromEntries(
    results.filter(({ verdict }) => verdict !== 'pass').map((each) => [each.fault, each.verdict]),
  );
const contents = ({ users, groups }) => [...users.values(), ...groups.values()];

/** Lets `answer` take the calls that fit. A call that it does not answer goes on to scimmy. */
const on = (pattern: RegExp, answer) => (server) =>
  server.intercept((request, response, next) => {
    const stored = server.users.get(request.path.split('/')[2]);
    if (pattern.test(`${request.method} ${request.url}`))
      answer({ ...server, request, response, stored, body: request.body });
    if (!response.headersSent) next();
  });
const list = (response, found) => response.json({ totalResults: found.length, Resources: found });
const named = ({ users, request }) =>
  [...users.values()].filter(({ userName }) => request.query.filter.includes(`"${userName}"`));
const add = (users, body) => {
  const id = `extra${users.size}`;
  return users.set(id, { ...body, id }).get(id);
};
const everyone = on(/^GET \/Users\?/, ({ users, response }) => list(response, [...users.values()]));
const refuse =
  (status: number, detail: string) =>
  ({ response }) =>
    response.status(status).json({ detail });

describe('a sound server', () => {
  test('Helpdesk passes every step, and keeps nothing', async () => {
    const mock = await startServer({ port: 0, state: TEST_STATE });
    onTestFinished(mock.close);
    const result = await runScimAudit({ url: mock.url });
    expect(result).toMatchObject({
      app: { name: 'Helpdesk' },
      results: NAMES.map((fault) => ({ fault, verdict: 'pass' })),
    });
    expect(result.findings).toEqual([]);
  });

  test('passes though it refuses to delete a group, which is reported', async () => {
    const { server, url } = await startScimStage();
    on(/^DELETE \/Groups/, refuse(501, 'Groups stay'))(server);
    const result = await runScimAudit({ url });
    expect(notPassed(result)).toEqual({});
    expect(result.findings).toEqual([
      { name: 'group-left', detail: expect.stringContaining('answered 501') },
    ]);
  });

  const core = {
    schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'],
    userName: '{$parameters.scimusername}',
  };
  test.for([
    [{}, {}],
    [{ on_delete: 'suspend', username: 'email' }, {}],
    [{ username: 'id', headers: { 'X-Org': 'u1' } }, {}],
    [{ username: 'custom_attributes.login' }, {}],
    [{ template: { ...core, title: '{$user.custom_fields.job}' } }, skipped('update-user')],
    [{ groups: false }, skipped('create-group', 'add-member', 'remove-member')],
    [{ on_suspend: 'nothing' }, skipped('suspend-user', 'reactivate-user')],
    [{ on_delete: 'nothing' }, skipped('lose-access', 'regain-access', 'delete-user')],
  ])('scimmy passes what applies with %j, and ends as it began', async ([scim, verdicts]) => {
    const { server, url } = await startScimStage(scim);
    const result = await runScimAudit({ url });
    expect(notPassed(result)).toEqual(verdicts);
    expect(result.findings).toEqual([]);
    expect(contents(server)).toEqual([REAL_USER, REAL_GROUP]);
  });

  test('passes though it answers every other call with a 429', async () => {
    const { server, url } = await startScimStage();
    on(
      /./,
      ({ received, response }) => received.length % 2 && response.set('retry-after', '0').sendStatus(429),
    )(server);
    expect(notPassed(await runScimAudit({ url }))).toEqual({});
  });
});

const FLAWS = [
  {
    flaw: 'ignores the filter',
    give: everyone,
    verdicts: stopsAt('find-unknown-user'),
    says: 'other accounts: "ada"',
  },
  {
    flaw: 'ignores the filter, and has no account yet',
    isEmpty: true,
    give: everyone,
    verdicts: stopsAt('find-user'),
    says: 'The look-up of "unknown-',
  },
  {
    flaw: 'answers with a page',
    give: on(/^GET/, ({ response }) => response.send('<p>Welcome')),
    verdicts: stopsAt('find-unknown-user'),
    says: 'Welcome',
  },
  {
    flaw: 'answers an empty look-up with 404',
    give: on(/^GET \/Users\?/, (call) => named(call).length === 0 && refuse(404, 'Nobody')(call)),
    verdicts: { 'find-unknown-user': 'warn' },
    says: 'Nobody',
  },
  {
    flaw: 'needs an externalId',
    give: on(/^POST \/Users/, refuse(400, 'No externalId')),
    verdicts: stopsAt('create-user'),
    says: 'answered 400: No externalId',
  },
  {
    flaw: 'stores nothing',
    give: on(/^POST \/Users/, ({ response }) => response.status(201).json({ id: 'lost' })),
    verdicts: stopsAt('create-user'),
    says: 'could not be read back',
  },
  {
    flaw: "answers a POST with someone else's id",
    give: on(/^POST \/Users/, ({ response }) => response.status(201).json(REAL_USER)),
    verdicts: stopsAt('create-user'),
    says: 'does not give the throwaway user',
    left: ['account-left'],
  },
  {
    flaw: 'answers a POST with 200',
    give: on(
      /^POST \/Users/,
      ({ response, users, body }) => users.size === 1 && response.json(add(users, body)),
    ),
    verdicts: { 'create-user': 'warn' },
    says: 'answered 200',
  },
  {
    flaw: 'finds nobody',
    give: on(/^GET \/Users\?/, ({ response }) => list(response, [])),
    verdicts: stopsAt('find-user'),
    says: 'found nothing',
  },
  {
    flaw: 'stores an account twice',
    give: on(/^GET \/Users\/u1/, ({ users, stored }) => stored && users.size === 2 && add(users, stored)),
    verdicts: stopsAt('find-user'),
    says: '"u1", "extra2"',
  },
  {
    flaw: 'ignores a new name',
    give: on(/^PUT/, ({ body, stored }) => (body.name = stored.name)),
    verdicts: { 'update-user': 'fail' },
    says: 'has the old name',
  },
  {
    flaw: 'shows no name',
    give: on(/^(PUT|POST)/, ({ body }) => delete body.name),
    verdicts: { 'update-user': 'warn' },
    says: 'cannot tell',
  },
  {
    flaw: 'makes a duplicate for a new name',
    give: on(/^PUT/, ({ body, stored, users, response }) => {
      if (users.size === 2) add(users, body);
      response.json(Object.assign(stored, body));
    }),
    scim: { on_delete: 'suspend' },
    verdicts: { 'update-user': 'fail' },
    says: 'made a duplicate',
  },
  {
    flaw: 'ignores active: false',
    give: on(/^PUT/, ({ body }) => (body.active = true)),
    verdicts: { 'suspend-user': 'fail', ...skipped('reactivate-user') },
    says: 'does not have "active": false',
  },
  {
    flaw: 'never reactivates',
    give: on(/^PUT/, ({ body, stored }) => (body.active &&= stored.active)),
    verdicts: stopsAt('reactivate-user'),
    says: 'the account is inactive',
  },
  {
    flaw: 'ignores a DELETE',
    give: on(/^DELETE \/Users/, ({ response }) => response.sendStatus(204)),
    verdicts: { 'lose-access': 'fail', ...skipped('regain-access'), 'delete-user': 'fail' },
    says: 'still active',
    left: ['account-left'],
  },
  {
    flaw: 'only deactivates at a DELETE',
    give: on(/^DELETE \/Users/, ({ response, stored }) =>
      response.json(Object.assign(stored, { active: false })),
    ),
    verdicts: { 'lose-access': 'warn', 'delete-user': 'warn' },
    says: 'still shows it',
    left: ['account-left'],
  },
  {
    flaw: 'keeps a deleted name taken',
    give: on(
      /^POST \/Users/,
      (call) => call.received.some(({ method }) => method === 'DELETE') && refuse(409, 'Taken')(call),
    ),
    verdicts: stopsAt('regain-access'),
    says: '409: Taken',
  },
  {
    flaw: 'hides inactive accounts from the filter',
    scim: { on_delete: 'suspend' },
    give: on(/^GET \/Users\?/, (call) =>
      list(
        call.response,
        named(call).filter(({ active }) => active),
      ),
    ),
    verdicts: stopsAt('regain-access'),
    says: 'is taken',
  },
  {
    flaw: 'takes a userName twice',
    give: on(/^POST \/Users/, ({ response, users, body }) => response.status(201).json(add(users, body))),
    scim: { groups: false },
    verdicts: { 'refuse-duplicate': 'fail', ...skipped('create-group', 'add-member', 'remove-member') },
    says: 'made a duplicate',
  },
  {
    flaw: 'refuses a duplicate with 500',
    give: on(/^POST \/Users/, (call) => call.users.size > 1 && refuse(500, 'Constraint')(call)),
    verdicts: { 'refuse-duplicate': 'warn' },
    says: '500: Constraint',
  },
  {
    flaw: 'needs members in a new group',
    give: on(/^POST \/Groups/, refuse(400, 'No members')),
    verdicts: { 'create-group': 'fail', ...skipped('add-member', 'remove-member') },
    says: 'No members',
  },
  {
    flaw: 'stores no group',
    give: on(/^POST \/Groups/, ({ response }) => response.status(201).json({ id: 'lost' })),
    verdicts: { 'create-group': 'fail', ...skipped('add-member', 'remove-member') },
    says: 'could not be read back',
  },
  {
    flaw: 'has no route for a PATCH',
    give: on(/^PATCH/, refuse(404, 'No route')),
    verdicts: { 'add-member': 'fail', ...skipped('remove-member') },
    says: '404: No route',
  },
  {
    flaw: 'ignores a PATCH',
    give: on(/^PATCH/, ({ response }) => response.sendStatus(204)),
    verdicts: { 'add-member': 'fail', ...skipped('remove-member') },
    says: 'is not in the group',
  },
  {
    flaw: 'ignores a removal',
    give: on(
      /^PATCH/,
      ({ response, body }) => body.Operations[0].op === 'remove' && response.sendStatus(204),
    ),
    verdicts: { 'remove-member': 'fail' },
    says: 'is in the group',
  },
  {
    flaw: 'shows no members',
    give: on(/^GET \/Groups(\/|\?filter)/, ({ request, response, groups }) =>
      request.query.filter
        ? list(
            response,
            [...groups.values()].map(({ id, displayName }) => ({ id, displayName })),
          )
        : response.sendStatus(404),
    ),
    verdicts: { 'add-member': 'warn', 'remove-member': 'warn' },
    says: 'cannot tell',
  },
];

test.for(FLAWS)('a server that $flaw', async ({ give, verdicts, says, scim, isEmpty, left = [] }) => {
  const { server, url } = await startScimStage(scim);
  if (isEmpty) server.users.clear();
  give(server);
  const result = await runScimAudit({ url });
  expect(notPassed(result)).toEqual(verdicts);
  const first = result.results.find(({ verdict }) => verdict !== 'pass')!;
  expect(first.detail).toContain(says);
  expect(first.sent).toMatch(/\. (GET|POST|PUT|PATCH|DELETE) \/(Users|Groups)/);
  expect(first.steps).not.toEqual([]);
  expect(result.findings.map(({ name }) => name)).toEqual(left);
  if (left.length === 0) expect(contents(server)).toEqual(isEmpty ? [REAL_GROUP] : [REAL_USER, REAL_GROUP]);
  expect(server.calls().filter((call) => /^(?!GET).*\/(real|crew)/.test(call))).toEqual([]);
});

test('calls no other app and no webhook, and sends no other user, though the app is open to all', async () => {
  const other = await scimServer();
  const { server, url } = await startScimStage({}, (hub) => {
    hub.apps[0].roles = [];
    hub.apps.push({ name: 'Other', quicklink: { url: other.url }, scim: { url: other.url, token: TOKEN } });
    hub.webhooks = [{ url: `${other.url}/events` }];
  });
  const result = await runScimAudit({ url, app: 'wiki' });
  expect(notPassed(result)).toEqual({});
  expect(other.calls()).toEqual([]);
  expect(JSON.stringify(server.received.map(({ url, body }) => [url, body]))).not.toMatch(
    /\b(ada|bo|Crew|real|crew)\b/,
  );
  expect(server.received.find(({ body }) => body?.emails)?.body?.emails).toMatchObject([
    { value: `${result.user}@acme.test` },
  ]);
});

test('says which setting to change when the template sends another userName than the look-up', async () => {
  const template = { schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'], userName: '{$user.email}' };
  const { server, url } = await startScimStage({ template });
  const { results } = await runScimAudit({ url });
  expect(results[2]).toMatchObject({ verdict: 'fail', detail: expect.stringContaining('set scim.username') });
  expect(contents(server)).toEqual([REAL_USER, REAL_GROUP]);
});

test('says what may be left when the server dies on the way', async () => {
  const { server, url } = await startScimStage();
  on(/^PUT/, ({ response, close }) => (response.end(), close()))(server);
  const result = await runScimAudit({ url });
  expect(notPassed(result)).toEqual(stopsAt('update-user'));
  expect(result.findings).toEqual([
    { name: 'account-left', detail: expect.stringContaining(`"${result.user}" may still be there`) },
  ]);
});

describe('cannot audit', () => {
  test.for([
    [{ token: 'stale-token' }, {}, /answered 401.*scim\.token/s],
    [{ template: { userName: 'ada' } }, {}, /might be a real account's/],
    [{}, { app: 'Mail' }, /No app "Mail" has "scim".*--app 900 --tenant hub/s],
    [{}, { tenant: 'nowhere' }, /no tenant "nowhere"/],
  ])('with %j and %j, and writes nothing', async ([scim, options, message]) => {
    const { server, url } = await startScimStage(scim);
    await expect(runScimAudit({ url, ...options })).rejects.toThrow(message);
    expect(server.calls().filter((call) => !call.startsWith('GET'))).toEqual([]);
  });

  test('a server that is down', async () => {
    const { server, url } = await startScimStage();
    server.close();
    await expect(runScimAudit({ url })).rejects.toThrow('Start the app, or check its scim.url.');
  });

  test('a config with no scim', async () => {
    const { url } = await startScimStage({}, (hub) => delete hub.apps[0].scim);
    await expect(runScimAudit({ url })).rejects.toThrow('No app in the mock\'s config has "scim".');
  });

  test('an app that two tenants have, until the tenant is named', async () => {
    const { url } = await startScimStage({}, (hub, { tenants }) => (tenants.spoke = structuredClone(hub)));
    await expect(runScimAudit({ url, app: '900' })).rejects.toThrow(
      /More than one.*--tenant hub.*--tenant spoke/s,
    );
    const result = await runScimAudit({ url, tenant: 'spoke' });
    expect([result.app.tenant, notPassed(result)]).toEqual(['spoke', {}]);
  });
});
