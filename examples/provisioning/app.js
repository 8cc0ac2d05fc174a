// An app that signs in by OIDC, and gets its accounts by SCIM. It keeps everything in memory.
import { randomUUID } from 'node:crypto';
import express from 'express';
import session from 'express-session';
import * as oidc from 'openid-client';

const { PORT, OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET, SCIM_TOKEN } = process.env;
const origin = `http://localhost:${PORT}`;
const MESSAGES = 'urn:ietf:params:scim:api:messages:2.0';

const accounts = new Map();
const accountNamed = (name) =>
  [...accounts.values()].find(({ userName }) => userName.toLowerCase() === name.toLowerCase());

const scim = express.Router();
const refuse = (response, status, detail) =>
  response.status(status).json({ schemas: [`${MESSAGES}:Error`], status: String(status), detail });

function save(response, id, account, status) {
  if (typeof account?.userName !== 'string') return refuse(response, 400, 'userName is required.');
  if ((accountNamed(account.userName)?.id ?? id) !== id) return refuse(response, 409, 'userName is taken.');
  accounts.set(id, { ...account, id });
  response.status(status).json(accounts.get(id));
}

scim.use(express.json({ type: ['application/json', 'application/scim+json'] }));
scim.use((request, response, next) =>
  request.get('authorization') === `Bearer ${SCIM_TOKEN}` ? next() : refuse(response, 401, 'Wrong token.'),
);
scim.param('id', (request, response, next, id) =>
  accounts.has(id) ? next() : refuse(response, 404, 'There is no such user.'),
);
scim.get('/Users', ({ query: { filter } }, response) => {
  const name = /^userName eq "(.*)"$/.exec(filter)?.[1];
  if (filter && name === undefined) return refuse(response, 400, 'The only filter is userName eq.');
  const Resources = filter ? [accountNamed(name)].filter(Boolean) : [...accounts.values()];
  response.json({ schemas: [`${MESSAGES}:ListResponse`], totalResults: Resources.length, Resources });
});
scim.post('/Users', ({ body }, response) => save(response, randomUUID(), body, 201));
scim.get('/Users/:id', ({ params }, response) => response.json(accounts.get(params.id)));
scim.put('/Users/:id', ({ params, body }, response) => save(response, params.id, body, 200));
scim.delete('/Users/:id', ({ params }, response) => {
  accounts.delete(params.id);
  response.sendStatus(204);
});

// Discovery waits for the first sign-in, because the app starts before the mock does.
const provider = () =>
  oidc.discovery(new URL(OIDC_ISSUER), OIDC_CLIENT_ID, {}, oidc.ClientSecretBasic(OIDC_CLIENT_SECRET), {
    execute: [oidc.allowInsecureRequests], // The mock is served over plain HTTP.
  });

const app = express();
app.use('/scim/v2', scim);
app.use(session({ secret: randomUUID(), resave: false, saveUninitialized: false }));

app.get('/', ({ session: { userName } }, response) => {
  if (!userName) return response.redirect('/login');
  // The app's session outlives the one at OneLogin, so each request has to check the account.
  const account = accountNamed(userName);
  if (!account?.active) return response.status(403).type('text').send('You have no access');
  response.type('text').send(`Signed in as ${userName}`);
});

app.get('/login', async (request, response) => {
  request.session.verifier = oidc.randomPKCECodeVerifier();
  const url = oidc.buildAuthorizationUrl(await provider(), {
    redirect_uri: `${origin}/callback`,
    scope: 'openid profile',
    code_challenge: await oidc.calculatePKCECodeChallenge(request.session.verifier),
    code_challenge_method: 'S256',
  });
  response.redirect(url.href);
});

app.get('/callback', async (request, response) => {
  const tokens = await oidc.authorizationCodeGrant(await provider(), new URL(request.url, origin), {
    pkceCodeVerifier: request.session.verifier,
    idTokenExpected: true,
  });
  request.session.regenerate(() => {
    request.session.userName = tokens.claims().preferred_username;
    response.redirect('/');
  });
});

app.listen(Number(PORT), 'localhost');
