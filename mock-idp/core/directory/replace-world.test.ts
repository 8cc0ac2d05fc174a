import * as client from 'openid-client';
import { describe, expect, test } from 'vitest';
import { saveCredentials, storedCredentials } from '../../app-types/form/vault.ts';
import { INVALID_GRANT, PORTAL, relyingParty } from '../../app-types/oidc/testing/relying-party.ts';
import * as saml from '../../app-types/saml/participants.ts';
import * as wsfed from '../../app-types/wsfed/participants.ts';
import { PROTECT, SMS } from '../../config/mfa-device-schema.ts';
import { currentOtp, sendSms } from '../../sign-in/factors.ts';
import { demoConfig, HUB, testMock } from '../../testing/test-mock.ts';
import { directory } from './directory.ts';
import { replaceWorld } from './replace-world.ts';
import { viewOf } from './tenant-view.ts';
import { activityOf, recordActivity } from './user-activity.ts';
import { buildWorld } from './world.ts';

const reload = ({ runtime }, edit?) =>
  replaceWorld(runtime, buildWorld(demoConfig(({ tenants }) => edit?.(tenants.hub, tenants)))).join('\n');

const hubOf = ({ runtime }) =>
  viewOf(
    { sandbox: runtime.sandboxes.get('default'), now: Date.now(), party: 'mock' },
    runtime.world.tenants.get('hub'),
  );

const swapIds = (one, other) => ([one.id, other.id] = [other.id, one.id]);
const swapUsers = ({ users }) => swapIds(users[0], users[1]);
const NEWCOMER = { username: 'newcomer', password: 'launch-path-demo', roles: ['Staff'] };
const [ALL, NONE] = [true, false].map((works) => [works, works, works]);

async function signedIn(mock = testMock(), username = 'local.user') {
  const rp = await relyingParty(mock);
  const tokens = await rp.signIn({}, username);
  const works = async () => [
    (await client.tokenIntrospection(rp.config, tokens.access_token)).active,
    (await client.tokenIntrospection(rp.config, tokens.refresh_token)).active,
    (await rp.browser.open(`${HUB}/portal`)).url.pathname.endsWith('/portal'),
  ];
  return { mock, rp, tokens, works };
}

async function withNewcomer() {
  const mock = testMock();
  const { id } = await mock.control.addUser(NEWCOMER);
  return { id, ...(await signedIn(mock, 'newcomer')) };
}

describe('users', () => {
  test('sessions, tokens and added users survive an edit, with no warning', async () => {
    const { mock, works } = await withNewcomer();
    const local = await signedIn(mock);
    expect(reload(mock, ({ users }) => users.unshift({ id: 900, username: 'first' }))).toBe('');
    expect([await works(), await local.works()]).toEqual([ALL, ALL]);
  });

  test.each([
    ['shifts', swapUsers],
    ['suspends', ({ users }) => (users[0].status = 'suspended')],
    ['removes', ({ users }) => users.shift()],
    ['renames', ({ users }) => (users[0].username = 'other')],
    ['removes the tenant of', (_hub, tenants) => delete tenants.hub],
  ])('a reload that %s a user signs them out, and undoing it brings nothing back', async (_name, edit) => {
    const { mock, works } = await signedIn();
    reload(mock, edit);
    reload(mock);
    expect(await works()).toEqual(NONE);
    expect(await (await signedIn(mock)).works()).toEqual(ALL);
  });

  test('a changed sub is named in a warning', () => {
    expect(reload(testMock(), swapUsers)).toMatch(/hub.*"sub".*"local.user" went from 101 to 102.*"id"/);
  });

  test("a sandbox's changes stay behind when the id passes to another user, in every sandbox", async () => {
    const mock = testMock();
    const other = await mock.control.createSandbox();
    for (const control of [mock.control, other]) await control.updateUser(101, { title: 'Changed' });
    const [view, device] = [hubOf(mock), { id: 7, type: SMS }];
    const [user, app] = [directory.users.get(view, 101), directory.apps.list(view).find((each) => each.form)];
    recordActivity(view, 101, { failedAttempts: 2 });
    saveCredentials(view, app, user, { username: 'private', password: 'private' });
    const protect = { id: 8, type: PROTECT };
    const protectCode = currentOtp(view, user, protect);
    sendSms(view, user, device);
    expect(currentOtp(view, user, device)).toMatch(/^\d{6}$/);

    expect(reload(mock, swapUsers)).toContain('"local.user" (101) is dropped');
    for (const control of [mock.control, other])
      expect((await control.users()).map(({ title }) => title)).not.toContain('Changed');
    const heir = directory.users.get(hubOf(mock), 101);
    expect(heir.username).not.toBe('local.user');
    expect(activityOf(hubOf(mock), 101).failedAttempts).toBe(0);
    expect(storedCredentials(view, app, heir)?.username).not.toBe('private');
    expect(currentOtp(view, heir, device)).toBeUndefined();
    expect(currentOtp(view, heir, protect)).not.toBe(protectCode);
  });

  test('a removal in a sandbox does not hide the next holder of the id', async () => {
    const mock = testMock();
    await mock.control.users();
    directory.users.remove(hubOf(mock), 101);
    reload(mock, ({ users }) => (users[0] = { id: 101, username: 'heir' }));
    expect(directory.users.find(hubOf(mock), 'heir').id).toBe(101);
  });

  test("an edit shows through a sandbox's change of another field", async () => {
    const { mock, works } = await signedIn();
    await mock.control.updateUser(101, { title: 'Changed' });
    reload(mock, ({ users }) => (users[0].department = 'Edited'));
    expect((await mock.control.users())[0]).toMatchObject({ title: 'Changed', department: 'Edited' });
    expect(await works()).toEqual(ALL);
  });

  test.each([
    ['id', (id) => ({ id, username: 'other', roles: ['Staff'] })],
    ['username', () => ({ id: 900, username: 'newcomer', roles: ['Staff'] })],
  ])("an added user gives way to the config's user with that %s", async (_name, userWith) => {
    const { mock, id, works } = await withNewcomer();
    const user = userWith(id);
    expect(reload(mock, ({ users }) => users.push(user))).toContain(`"newcomer" (${id}) is dropped`);
    expect(await works()).toEqual(NONE);
    expect((await mock.control.users()).filter((each) => each.id >= id)).toMatchObject([user]);
    expect(directory.users.find(hubOf(mock), user.username).id).toBe(user.id);
  });

  test('an added user who joins the config with the same id stays signed in, until suspended', async () => {
    const { mock, id, works } = await withNewcomer();
    expect(reload(mock, ({ users }) => users.push({ ...NEWCOMER, id }))).toBe('');
    expect(await works()).toEqual(ALL);
    for (const status of ['suspended', 'active']) await mock.control.updateUser(id, { status });
    expect(await works()).toEqual(NONE);
  });
});

describe('accounts from a Trusted IdP', () => {
  async function federate(mock, login_hint) {
    const rp = await relyingParty(mock);
    await rp.browser.open(rp.url({ login_hint }));
    return (await rp.redeem((await rp.browser.submit({ password: 'launch-path-demo' })).url)).claims();
  }
  const NEW_USER = 'new.user@globex.example';

  test("the link to an account does not follow its id to the config's user", async () => {
    const mock = testMock();
    const id = Number((await federate(mock, NEW_USER)).sub);
    reload(mock, ({ users }) => users.push({ id, username: 'other', roles: ['Staff'] }));
    expect((await federate(mock, NEW_USER)).sub).not.toBe(String(id));
    await mock.control.forgetProvisionedUsers();
    expect(directory.users.get(hubOf(mock), id).username).toBe('other');
  });

  test("a spoke's user who inherits an id does not inherit the hub's account", async () => {
    const mock = testMock();
    const first = await federate(mock, NEW_USER);
    reload(mock, (_hub, { spoke }) => {
      const user = spoke.users.find(({ email }) => email === NEW_USER);
      Object.assign(user, { username: 'heir', email: 'heir@globex.example' });
    });
    expect((await federate(mock, 'heir@globex.example')).sub).not.toBe(first.sub);
  });
});

describe('apps', () => {
  const replacePortal = ({ apps }) => (apps[0].oidc.client_id = 'heir');

  test("an app's tokens do not pass to the next app with its id", async () => {
    const { mock, tokens, works } = await signedIn();
    expect(reload(mock, replacePortal)).toContain('1001 passed from "portal" to "heir"');
    const heir = await relyingParty(mock, { ...PORTAL, id: 'heir' });
    await expect(client.refreshTokenGrant(heir.config, tokens.refresh_token)).rejects.toMatchObject(
      INVALID_GRANT,
    );
    const own = await heir.signIn();
    expect((await client.refreshTokenGrant(heir.config, own.refresh_token)).claims().aud).toBe('heir');
    reload(mock);
    expect(await works()).toEqual([false, false, true]);
  });

  test('a sign-in under way for the old app gives no code', async () => {
    const mock = testMock();
    const rp = await relyingParty(mock);
    await rp.browser.open(rp.url());
    await rp.browser.submit({ username: 'local.user' });
    reload(mock, replacePortal);
    expect((await rp.browser.submit({ password: 'launch-path-demo' })).text).toContain(
      'This sign-in is over',
    );
  });

  test('a session forgets that app alone, and keeps its others for single logout', async () => {
    const mock = testMock();
    await mock.control.users();
    const [view, session] = [hubOf(mock), { id: 'one' }];
    for (const appId of [1001, 1002]) {
      saml.addParticipant(view, session.id, { appId });
      wsfed.addParticipant(view, session, appId);
    }
    reload(mock, replacePortal);
    expect(saml.listParticipants(view, session.id)).toEqual([{ appId: 1002 }]);
    expect(wsfed.takeParticipants(view, session)).toEqual([1002]);
  });

  test('a renamed OIDC app keeps its tokens', async () => {
    const { mock, works } = await signedIn();
    expect(reload(mock, ({ apps }) => (apps[0].name = 'Renamed'))).toBe('');
    expect(await works()).toEqual(ALL);
  });
});
