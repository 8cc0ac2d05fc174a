import SCIMMY from 'scimmy';
import { expect, test } from 'vitest';
import { ORIGIN, testMock } from '../../testing/test-mock.ts';

const CORE = 'urn:ietf:params:scim:schemas:core:2.0';
const user = (userName, more = {}) => ({ schemas: [`${CORE}:User`], userName, ...more });
const group = (displayName) => ({ schemas: [`${CORE}:Group`], displayName });
const patch = (...Operations) => ({ schemas: ['urn:ietf:params:scim:api:messages:2.0:PatchOp'], Operations });

async function helpdesk() {
  const mock = testMock();
  async function call(method, path, body?, token = 'helpdesk-token') {
    const response = await mock.fetch(
      new Request(`${ORIGIN}/sp/helpdesk/scim/v2${path}`, {
        method,
        headers: { authorization: `Bearer ${token}` },
        body: typeof body === 'string' ? body : JSON.stringify(body),
      }),
    );
    return { status: response.status, body: JSON.parse((await response.text()) || 'null') };
  }
  const { body: account } = await call('POST', '/Users', user('one.user', { password: 'secret' }));
  const { body: team } = await call('POST', '/Groups', group('Support'));
  return { call, account, team, page: async () => (await mock.browser().open('/sp/helpdesk/')).text };
}

test('an account is made, found in any letter case, replaced and deleted', async () => {
  const { call, account, team, page } = await helpdesk();
  expect(new SCIMMY.Schemas.User(account, 'out').userName).toBe('one.user');
  expect(new SCIMMY.Schemas.Group(team, 'out').displayName).toBe('Support');
  expect(account).not.toHaveProperty('password');
  await call('POST', '/Users', user('two.user'));
  expect((await call('GET', '/Users?filter=userName+eq+%22ONE.user%22&')).body.Resources).toEqual([account]);
  expect((await call('GET', '/Users?count=1&startIndex=2')).body).toMatchObject({
    totalResults: 2,
    Resources: [{ userName: 'two.user' }],
  });
  expect(await page()).toMatch(/one\.user\s*Active/);

  await call('PUT', `/Users/${account.id}?`, user('one.user', { active: false }));
  expect(await page()).toMatch(/one\.user\s*Deactivated/);
  await call(
    'PATCH',
    `/Groups/${team.id}`,
    patch({ op: 'add', path: 'members', value: [{ value: account.id }] }),
  );
  expect((await call('DELETE', `/Users/${account.id}`)).status).toBe(204);
  expect(await page()).not.toContain('one.user');
  expect((await call('GET', `/Groups/${team.id}`)).body.members).toEqual([]);
});

test('a deleted group is gone, and its members stay', async () => {
  const { call, account, team } = await helpdesk();
  const path = `/Groups/${team.id}`;
  await call('PATCH', path, patch({ op: 'add', path: 'members', value: [{ value: account.id }] }));
  expect((await call('DELETE', path)).status).toBe(204);
  expect((await call('DELETE', path)).status).toBe(404);
  expect((await call('GET', '/Users')).body.Resources).toEqual([account]);
});

test.each([
  ['value', (id) => ({ path: 'members', value: [{ value: id }] })],
  ['filter', (id) => ({ path: `members[ value eq "${id}" ]` })],
])('a member is added and removed in the %s dialect', async (_, naming) => {
  const { call, account, team, page } = await helpdesk();
  await call('PATCH', `/Groups/${team.id}`, patch({ op: 'add', ...naming(account.id) }));
  expect(await page()).toContain('Active, in Support');
  await call('PATCH', `/Groups/${team.id}`, patch({ op: 'remove', ...naming(account.id) }));
  expect(await page()).not.toContain('Support');
});

test('each call that Helpdesk does not understand gets a SCIM error, and changes nothing', async () => {
  const { call, account, team } = await helpdesk();
  const add = (id) => ({ op: 'add', path: `members[value eq "${id}"]` });
  const cases: [Parameters<typeof call>, number, string?][] = [
    [['DELETE', `/Users/${account.id}`, undefined, 'another-token'], 401],
    [['GET', '/Users/unknown'], 404],
    [['PUT', '/Users/unknown', user('two.user')], 404],
    [['GET', '/Users?filter=title+eq+"x"'], 400, 'invalidFilter'],
    [['GET', '/Users?filter=userName+eq+"x"+or+userName+eq+"y"'], 400, 'invalidFilter'],
    [['GET', '/Users?count=many'], 400, 'invalidValue'],
    [['POST', '/Users', '{'], 400, 'invalidSyntax'],
    [['POST', '/Users', user('')], 400, 'invalidValue'],
    [['POST', '/Users', user('two.user', { schemas: ['urn:scim:schemas:core:1.0'] })], 400, 'invalidValue'],
    [['POST', '/Users', user('ONE.user')], 409, 'uniqueness'],
    [['POST', '/Groups', group('support')], 409, 'uniqueness'],
    [['POST', '/Groups', { ...group('Other'), members: [{ value: 'unknown' }] }], 400, 'invalidValue'],
    [['PATCH', `/Groups/${team.id}`, patch(add(account.id), add('unknown'))], 400, 'invalidValue'],
    [['PATCH', `/Groups/${team.id}`, patch({ ...add(account.id), op: 'replace' })], 400, 'invalidValue'],
    [['PATCH', `/Groups/${team.id}`, patch({ op: 'remove', path: 'displayName' })], 400, 'invalidPath'],
    [['PATCH', `/Users/${account.id}`, patch()], 501],
  ];
  for (const [request, status, scimType] of cases) {
    const answer = await call(...request);
    const error = { schemas: [SCIMMY.Messages.Error.id], status: `${status}`, scimType };
    expect(answer, request.join(' ')).toEqual({ status, body: { ...error, detail: expect.any(String) } });
  }
  expect((await call('GET', '/Users')).body.Resources).toEqual([account]);
  expect((await call('GET', '/Groups')).body.Resources).toEqual([team]);
});
