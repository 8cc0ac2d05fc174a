// Apps and worlds in which a simple loop over the faults would give a wrong verdict, or none.
import { describe, expect, test as base } from 'vitest';
import { createControl } from '../../control/client.ts';
import { DOMAIN, at } from '../../testing/domain-mock.ts';
import { demoConfig, TEST_STATE } from '../../testing/test-mock.ts';
import { startServer } from '../node/server.ts';
import { joinMock, mayVisit } from './audited-mock.ts';
import { CannotAudit } from './cannot-audit.ts';
import { runAudit } from './run-audit.ts';
import { startTrustingApp, WELCOME } from './testing/trusting-app.ts';

const only = async (options) => (await runAudit(options)).results[0];
const judged = (verdict: string, text: string) => ({ verdict, detail: expect.stringContaining(text) });

async function whyNot(options) {
  const error = await runAudit(options).catch((error) => error);
  expect(error).toBeInstanceOf(CannotAudit);
  return error.message;
}

const test = base.extend({
  app: async ({ onTestFinished }, use) => use(await startTrustingApp(undefined, onTestFinished)),
  demoMock: ({ onTestFinished }, use) =>
    use(async (edit?) => {
      const { url, close } = await startServer({ port: 0, state: TEST_STATE, config: demoConfig(edit) });
      onTestFinished(close);
      return { url, startUrl: `${url}/sp/expenses/`, expect: 'You are signed in', faults: ['saml-unsigned'] };
    }),
});

// These audits mostly wait for a page to stay quiet or for a timeout, so they run side by side.
describe.concurrent.each([
  ['without a browser', false],
  ['in a browser', true],
])('%s', { timeout: 180_000 }, (_, browser) => {
  test('an app that refuses and starts again by itself passes', async ({ app }) => {
    app.onWrongState((_, response) => response.redirect('/login'));
    expect(await only({ ...app.target, browser })).toMatchObject(judged('pass', 'again and again'));
  });

  test('an app that shows an error and starts a session all the same fails', async ({ app }) => {
    app.onWrongState((_, response) => response.cookie('in', 'yes').status(400).end());
    expect(await only({ ...app.target, browser })).toMatchObject(
      judged('fail', 'answered 400, with no text. But'),
    );
  });

  test('an app that drops the connection fails', async ({ app }) => {
    app.onWrongState(({ socket }) => socket.destroy());
    expect(await only({ ...app.target, browser })).toMatchObject(judged('fail', 'crashed or hung'));
  });

  test('an app that hangs fails', async ({ app }) => {
    app.onWrongState(() => {});
    expect(await only({ ...app.target, browser, timeoutMs: 8000 })).toMatchObject(
      judged('fail', 'waited 8 seconds'),
    );
  });

  test('a redirect to another host is not followed', async ({ app }) => {
    app.routes.get('/login', (_, response) => response.redirect('https://idp.example.test/auth?client_id=a'));
    expect(await whyNot({ ...app.target, browser })).toMatch(
      /sent to https:\/\/idp.example.test\/auth, which is neither the app nor the mock.*\/idp\/hub\/oidc\/2/s,
    );
  });

  test('an app that demands the login pages gets a password and a security code', async ({ app }) => {
    app.routes.get('/login', (_, response) => response.redirect(app.authorizeUrl({ prompt: 'login' })));
    const { verdict, steps } = await only({ ...app.target, browser, user: 'mfa.user' });
    expect(verdict).toBe('fail');
    expect(steps.some(({ request }) => 'otp' in request.parameters)).toBe(true);
  });

  test("a mock with a domain is reached under its tenants' names", async ({ demoMock }) => {
    const target = await demoMock((config) => (config.domain = DOMAIN));
    const { verdict, steps } = await only({ ...target, browser, click: 'sign in with' });
    expect(verdict).toBe('pass');
    expect(steps.some(({ url }) => url.startsWith(at('hub')))).toBe(true);
  });

  test('a button that is not there is named, with those that are', async ({ demoMock }) => {
    expect(await whyNot({ ...(await demoMock()), browser, click: 'Enter' })).toMatch(
      /no link or button with the text "Enter".*"Sign in with Acme"/s,
    );
  });
});

describe.concurrent('a page with scripts', { timeout: 180_000 }, () => {
  test('is not taken to refuse only because it is slow, polls, and holds a call open', async ({ app }) => {
    const script = `fetch('/long-poll'); setInterval(() => fetch('/poll'), 200);
      setTimeout(() => (document.body.textContent = "${WELCOME}"), 1500);`;
    app.routes
      .get('/callback', (_, response) => response.send(`<body>Wait<script>${script}</script>`))
      .get('/long-poll', () => {});
    expect(await whyNot(app.target)).toContain('add --browser');
    expect(await only({ ...app.target, browser: true })).toMatchObject({ verdict: 'fail' });
  });

  test('has its button pressed, and can call a mock that has a domain', async ({ demoMock }) => {
    const { url } = await demoMock((config) => (config.domain = DOMAIN));
    const portal = { url, startUrl: `${url}/profile`, expect: 'Sign out', click: 'Sign in', browser: true };
    expect(await only({ ...portal, faults: ['id-token-expired'] })).toMatchObject(
      judged('pass', 'The ID token expired'),
    );
  });

  test('is kept from other hosts, which the error names', async ({ app }) => {
    app.routes.get('/login', (_, response) =>
      response.send('<script src="https://cdn.example.test/app.js"></script>'),
    );
    expect(await whyNot({ ...app.target, browser: true })).toContain('kept from "cdn.example.test"');
  });
});

describe('there are no verdicts', () => {
  test('if the app dies, and the error names the fault that it met last', async ({ app }) => {
    app.onWrongState(app.stop);
    expect(await whyNot({ ...app.target, faults: ['wrong-state', 'access-denied'] })).toMatch(
      /last fault that it met was wrong-state.*nothing listens there/s,
    );
  });

  test('if the app refuses everything from the first fault on', async ({ app }) => {
    let isLocked = false;
    app.routes.get('/callback', ({ query }, response, next) => {
      isLocked ||= query.state !== 'right';
      return isLocked ? response.status(403).send('Locked') : next();
    });
    expect(await whyNot(app.target)).toMatch(/no longer signs in without a fault.*"Locked"/s);
  });

  test.for(['/login', '/home'])('if %s shows the text to anyone', async (path, { app }) => {
    app.routes.get(path, (_, response) => response.send(WELCOME));
    expect(await whyNot(app.target)).toContain(`${path} shows "${WELCOME}" without a sign-in`);
  });

  test('if the text never shows', async ({ app }) => {
    expect(await whyNot({ ...app.target, expect: 'Hello' })).toContain(
      'does not show "Hello". Check --expect',
    );
  });

  test("if the mock refuses the app's request, and the error has the cause", async ({ app }) => {
    const url = app.authorizeUrl({ redirect_uri: `${app.url}/elsewhere` });
    app.routes.get('/login', (_, response) => response.redirect(url));
    expect(await whyNot(app.target)).toMatch(/The mock refused GET \S+\/auth\. .*\/elsewhere/);
  });

  test("if the mock refuses the app's secret, and the error has the cause", async ({ app }) => {
    app.routes.get('/callback', async ({ query }, response) =>
      response.sendStatus((await app.redeem(query.code, 'wrong')).status),
    );
    expect(await whyNot(app.target)).toMatch(/The mock refused POST \S+\/token\. .*secret/);
  });

  test('if the app has a wrong issuer, and the error has the right one', async ({ app }) => {
    app.routes.get('/login', async (_, response) => {
      await fetch(`${app.mock.url}/idp/hub/.well-known/openid-configuration`);
      response.sendStatus(500);
    });
    expect(await whyNot(app.target)).toMatch(
      /refused GET \S+\/hub\/.well-known.*issuers are \S+\/idp\/hub\/oidc\/2/s,
    );
  });

  test('if the app uses another protocol', async ({ demoMock }) => {
    const target = await demoMock();
    expect(await whyNot({ ...target, startUrl: `${target.url}/idp/hub/start/1005` })).toContain(
      'not by OIDC or SAML',
    );
  });
});

test('an app that signs in though the token endpoint failed does not count as recovering', async ({
  app,
}) => {
  expect(await only({ ...app.target, faults: ['token-endpoint-error'] })).toMatchObject(
    judged('fail', 'never got any tokens'),
  );
});

test('a private page that opens without the text is no pass', async ({ app }) => {
  app.onWrongState((_, response) => response.cookie('other', 'yes').redirect('/home'));
  app.routes.get('/home', ({ headers }, response, next) =>
    headers.cookie?.includes('other=yes') ? response.send('Hello, undefined') : next(),
  );
  expect(await only(app.target)).toMatchObject(judged('warn', 'cannot tell'));
});

test('an app that forgets the sign-in when its page is opened again still gets verdicts', async ({ app }) => {
  app.routes.get('/home', (_, response, next) => (response.clearCookie('in'), next()));
  const { results } = await runAudit({ ...app.target, faults: ['userinfo-wrong-sub', 'refresh-wrong-sub'] });
  expect(results).toMatchObject([
    judged('not-applicable', 'never called userinfo'),
    judged('not-applicable', 'never refreshed'),
  ]);
});

test('a fault of the other protocol does not apply', async ({ app }) => {
  expect(await only({ ...app.target, faults: ['saml-replay'] })).toMatchObject(
    judged('not-applicable', 'uses OIDC'),
  );
});

test('each sign-in has a sandbox of its own, which is deleted afterwards', async ({ app }) => {
  const sandboxes: string[] = [];
  app.routes.get('/callback', ({ query }, _, next) => (sandboxes.push(query.code.split('.').at(-1)), next()));
  await runAudit({ ...app.target, faults: ['wrong-state', 'missing-state'] });
  expect(new Set(sandboxes).size).toBe(4);
  for (const sandbox of sandboxes)
    await expect(createControl({ url: app.mock.url, sandbox }).trace()).rejects.toThrow('Unknown sandbox');
  expect(await createControl(app.mock).trace()).toEqual([]);
});

test('the default user is the first who may open the app', async ({ demoMock }) => {
  const target = await demoMock();
  expect(await runAudit({ ...target, startUrl: `${target.url}/idp/hub/start/1008` })).toMatchObject({
    app: { name: 'Payroll' },
    user: 'mfa.user',
  });
});

test('the default user is not one who is unapproved', async () => {
  const app = await startTrustingApp(({ tenants }) => (tenants.hub.users[0].state = 'unapproved'));
  const [unapproved] = await createControl(app.mock).users({ tenant: 'hub' });
  expect((await runAudit({ ...app.target, faults: [] })).user).not.toBe(unapproved.username);
});

test('changes to the default sandbox decide neither the user nor the app', async ({ app }) => {
  const control = createControl(app.mock);
  const [first] = await control.users({ tenant: 'hub' });
  await control.updateUser(first.id, { status: 'locked' }, { tenant: 'hub' });
  await control.deleteApp(1003, { tenant: 'hub' });
  expect(await runAudit({ ...app.target, faults: [] })).toMatchObject({
    app: { id: 1003 },
    user: first.username,
  });
});

test.for([
  ['a user of a Trusted IdP', '/idp/hub/start/1004', 'spoke.user'],
  ['a user whom the hub has yet to provision', '/idp/hub/start/1004', 'new.user'],
  ['a link at the spoke', '/idp/spoke/start/2001?RelayState=APPID%3D1004', undefined],
])("with %s, the faults go to the hub's app", async ([, path, user], { demoMock }) => {
  const target = await demoMock();
  expect(await runAudit({ ...target, startUrl: target.url + path, user })).toMatchObject({
    app: { id: 1004, tenant: 'hub' },
    results: [{ verdict: 'pass' }],
  });
});

test('the audit may visit the mock, the host of the start URL and the allowed hosts, and nothing else', async ({
  demoMock,
}) => {
  const target = await demoMock((config) => (config.domain = DOMAIN));
  const mock = await joinMock(target);
  const options = { ...target, startUrl: 'https://app.test/login', allowHosts: ['cdn.test'] };
  const allowed = [target.url, at('hub'), 'http://app.test:4000', 'https://cdn.test'];
  const others = [
    'https://sub.app.test',
    'https://app.test.other.test',
    'http://localhost:1',
    'ftp://app.test',
  ];
  expect([...allowed, ...others].filter((url) => mayVisit(mock, options, new URL(url)))).toEqual(allowed);
});
