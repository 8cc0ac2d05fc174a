import { expect, test } from 'vitest';
import { demoConfig, HUB, SPOKE, testMock } from '../../testing/test-mock.ts';
import { hubWithStubProvider } from './testing/stub-provider.ts';

const withRows = (...attributes) => hubWithStubProvider({ jit: { attributes } });
const LOCAL = demoConfig().tenants.hub.users[0];

test('rows fill their fields, from userinfo too, and the usual fields need no row', async () => {
  const { stub, signIn, changedUsers } = withRows(
    { value: '{tidp.given_name}.{tidp.sub}', field: 'username' },
    { value: 'dept', field: 'department' },
    { value: '{tidp.groups}', field: 'roles' },
    { value: '{tidp.groups}', field: 'custom_attributes.groups' },
    { value: '{tidp.constructor}', field: 'title' },
  );
  stub.claims = { given_name: 'First', groups: ['Staff', 'Other'] };
  stub.userinfo = { dept: 'Sales' };
  await signIn();
  expect(changedUsers()).toEqual([
    {
      id: expect.any(Number),
      username: 'First.one',
      email: 'one@op.test',
      firstname: 'First',
      department: 'Sales',
      roles: ['Staff'],
      custom_attributes: { groups: ['Staff', 'Other'] },
      status: 'active',
      mfa_devices: [],
      trusted_idp: 'stub',
    },
  ]);
});

test('a later sign-in changes the updatable fields alone, the email too', async () => {
  const { stub, signIn, changedUsers } = withRows(
    { value: '{tidp.email}', field: 'email', updatable: true },
    { value: '{tidp.dept}', field: 'department', updatable: true },
    { value: '{tidp.job}', field: 'title', required: true },
  );
  stub.claims = { dept: 'Sales', job: 'Clerk' };
  await signIn();
  stub.claims = { job: 'Chief', email: 'renamed@op.test' };
  expect((await signIn()).url.href).toBe(`${HUB}/portal`);
  expect(changedUsers()).toMatchObject([{ email: 'renamed@op.test', department: 'Sales', title: 'Clerk' }]);
});

test.each([
  ['title', { Value: 'in another case' }, 'The field title is required'],
  ['title', { value: ' ' }, 'The field title is required'],
  ['email', { value: 'no address' }, 'is not an email address'],
  ['email', { value: LOCAL.email }, `taken by user ${LOCAL.id}`],
  ['username', { value: LOCAL.email.toUpperCase() }, `taken by user ${LOCAL.id}`],
  ['samaccountname', { value: LOCAL.username }, `taken by user ${LOCAL.id}`],
])('a row for %s fails on %j, and neither makes nor changes an account', async (field, claims, words) => {
  const { stub, signIn, changedUsers } = withRows(
    { value: '{tidp.dept}', field: 'department', updatable: true },
    { value: '{tidp.value}', field, required: true, updatable: true },
  );
  const refusal = { status: 403, text: expect.stringContaining(words) };
  stub.claims = claims;
  expect(await signIn()).toMatchObject(refusal);
  expect(changedUsers()).toEqual([]);

  stub.claims = { dept: 'Sales', value: 'free@op.test' };
  await signIn();
  const before = structuredClone(changedUsers());
  expect(before).toHaveLength(1);
  stub.claims = { dept: 'Legal', ...claims };
  expect(await signIn()).toMatchObject(refusal);
  expect(changedUsers()).toEqual(before);
});

test('a locked account is not updated', async () => {
  const { stub, signIn, changedUsers } = withRows({ value: 'sub', field: 'title', updatable: true });
  stub.claims = { email: demoConfig().tenants.hub.users.find(({ status }) => status === 'locked').email };
  expect((await signIn()).text).toContain('User is locked');
  expect(changedUsers()).toEqual([]);
});

test('rows read SAML attributes and the NameID', async () => {
  const mock = testMock(({ tenants }) => {
    tenants.hub.trusted_idps[0].jit.attributes = [
      { value: '{tidp.User.FirstName} ({tidp.NameID})', field: 'title' },
    ];
  });
  const browser = mock.browser();
  await browser.open(`${SPOKE}/start/2001`);
  await browser.signIn('new.user');
  expect(mock.notes().find(({ kind }) => kind === 'provisioned').user.title).toBe(
    'New (new.user@globex.example)',
  );
});
