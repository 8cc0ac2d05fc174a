/* global expect, jest, test */
/* eslint-disable @typescript-eslint/no-require-imports -- This is a user's CommonJS file. */
const { ConfigError, createControl, createMock, startServer } = require('launchpath');

// Making a key can take seconds on a busy machine.
jest.setTimeout(60_000);

test('the mock issues a token that its userinfo accepts, and keeps its keys in a folder', async () => {
  const mock = createMock(undefined, { state: '.launchpath' });
  const { access_token } = await mock.control.token('local.user');
  const headers = { authorization: `Bearer ${access_token}` };
  const answer = await mock.fetch(`${mock.tenants.hub}/oidc/2/me`, { headers });
  expect(await answer.json()).toMatchObject({ email: 'local.user@acme.example' });
});

// SAML and hooks are loaded at their first use.
test('a sign-in runs a hook and ends in a signed SAML response', async () => {
  const mock = createMock('launchpath.yaml');
  const cookies = new Map();
  let url = `${mock.tenants.hub}/launch/7`;
  async function open(init) {
    const headers = { accept: 'text/html', cookie: [...cookies.values()].join('; ') };
    const answer = await mock.fetch(url, { ...init, headers });
    for (const line of answer.headers.getSetCookie()) cookies.set(line.split('=')[0], line.split(';')[0]);
    if (!answer.headers.has('location')) return answer.text();
    url = new URL(answer.headers.get('location'), url);
    return open();
  }
  function submit(page, fields) {
    const [form, action] = /<form[^>]* action="([^"]*)".*?<\/form>/s.exec(page);
    const hidden = [...form.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((m) => m.slice(1));
    url = new URL(action, url);
    return open({ method: 'POST', body: new URLSearchParams({ ...Object.fromEntries(hidden), ...fields }) });
  }
  const page = await submit(await submit(await open(), { username: 'ada' }), { password: 'ada-password' });
  expect(page).toContain('SAMLResponse');
  const xml = atob(/name="SAMLResponse" value="([^"]*)"/.exec(page)[1]);
  expect(xml).toMatch(/SignatureValue>.*ada@acme\.example/s);
  expect(JSON.stringify(await mock.control.trace())).toContain('The hook saw ada');
});

test('the server answers the client, and serves the portal', async () => {
  const server = await startServer({ port: 0 });
  try {
    const control = createControl({ url: server.url });
    expect(await control.token('local.user')).toHaveProperty('id_token');
    await expect(control.token('nobody')).rejects.toThrow('nobody');
    expect(await (await fetch(`${server.url}/profile`)).text()).toContain('<script');
  } finally {
    await server.close();
  }
});

test('a config is taken as an object, and a bad one is refused with its cause', () => {
  expect(createMock({ tenants: { acme: {} } }).tenants).toHaveProperty('acme');
  expect(() => createMock({ tenants: { acme: { userz: [] } } })).toThrow(ConfigError);
  expect(() => createMock('missing.yaml')).toThrow(ConfigError);
});
