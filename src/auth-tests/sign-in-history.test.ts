import { beforeEach, describe, expect, test } from 'vitest';
import { renewSession } from '../auth/state/renewal.ts';
import { fakeBrowser } from './testing/fake-browser.ts';
import { fakeProvider, issuer, key, networkDown } from './testing/fake-provider.ts';

let provider, browser, tab;
beforeEach(() => {
  provider = fakeProvider();
  browser = fakeBrowser(provider);
  tab = browser.newTab();
});

const checkNames = () => tab.session().history.checks.map(({ name }) => name);

describe.each([
  ['pkce', 'code-verifier'],
  ['implicit', 'fragment'],
])('%s', (flow, flowCheck) => {
  test.each([false, true])(
    'lists the actions that the stores received (already signed in: %s)',
    async (again) => {
      if (again) await tab.signIn();
      const callback = await tab.authorize({ flow });
      const before = tab.actions.splice(0);
      await tab.open(callback);
      expect(tab.session().history).toMatchObject({
        actionsBeforeRedirect: before.slice(before.lastIndexOf('auth/attemptCreated')),
        actionsAfterRedirect: tab.actions,
      });
      expect(tab.actions.includes('auth/sessionFound')).toBe(again);
    },
  );

  test('holds the values of the authorization URL, and no verifier or token', async () => {
    const callback = await tab.authorize({ flow });
    const { codeVerifier } = tab.state().signIn.attempt;
    const { history, idToken, accessToken } = (await tab.open(callback)).session();
    const { state, nonce, code_challenge } = Object.fromEntries(tab.left.url.searchParams);
    expect(history.sent).toEqual({ state, nonce, codeChallenge: code_challenge });
    for (const secret of [codeVerifier, idToken, accessToken])
      expect(JSON.stringify(history)).not.toContain(secret);
  });

  test('lists the checks in the order that they ran', async () => {
    await tab.signIn({ flow });
    expect(checkNames().join(' ')).toBe(
      `state no-error discovery ${flowCheck} token-type signature subject issuer audience lifetime just-issued nonce access-token-hash userinfo-subject`,
    );
  });
});

test('a check is listed only if it ran and passed', async () => {
  provider.sign = (claims) => key.sign({ ...claims, at_hash: undefined, azp: 'portal' });
  provider.once('/me', networkDown);
  await tab.open(`${await tab.authorize()}&iss=${issuer}`);
  expect(checkNames()).toEqual(expect.arrayContaining(['response-issuer', 'authorized-party']));
  expect(checkNames()).not.toContain('access-token-hash');
  expect(checkNames()).not.toContain('userinfo-subject');
});

test('an earlier attempt that finishes shows its own values', async () => {
  const first = await tab.authorize();
  await tab.authorize();
  await tab.open(first);
  expect(tab.session().history.sent.state).toBe(new URL(first).searchParams.get('state'));
});

test('the history is the same after a renewal and a reload, and in another tab', async () => {
  const { history } = (await tab.signIn({ remember: true })).session();
  await tab.dispatch(renewSession());
  for (const each of [tab, browser.newTab()])
    expect((await each.open('/profile')).session().history).toEqual(history);
});
