// An OIDC app that checks nothing, with a mock of its own. A test replaces routes to make it behave oddly.
import { once } from 'node:events';
import express from 'express';
import { onTestFinished } from 'vitest';
import type { Config } from '../../../config/schema.ts';
import { demoConfig, TEST_STATE } from '../../../testing/test-mock.ts';
import { startServer } from '../../node/server.ts';

export const WELCOME = "You're in";

/** A concurrent test passes its own `onTestFinished`, since the global one cannot tell which test calls it. */
export async function startTrustingApp(edit?: (config: Config) => void, whenFinished = onTestFinished) {
  /** These come before the app's own routes. */
  const routes = express.Router();
  const app = express().use(routes);
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const client = { client_id: 'server-app', redirect_uri: `${url}/callback` };
  const config = demoConfig((config) => {
    config.tenants.hub.apps.find(({ id }) => id === 1003).oidc.redirect_uris = [client.redirect_uri];
    edit?.(config);
  });
  const mock = await startServer({ port: 0, state: TEST_STATE, config });
  const stop = () => void server.close().closeAllConnections();
  whenFinished(async () => void (stop(), await mock.close()));

  const issuer = `${mock.url}/idp/hub/oidc/2`;
  const authorizeUrl = (more = {}) =>
    `${issuer}/auth?${new URLSearchParams({ ...client, response_type: 'code', scope: 'openid', state: 'right', ...more })}`;
  const redeem = (code, secret = 'server-app-secret') =>
    fetch(`${issuer}/token`, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa(`server-app:${secret}`)}` },
      body: new URLSearchParams({
        grant_type: 'authorization_code',
        code,
        redirect_uri: client.redirect_uri,
      }),
    });
  app
    .get('/login', (_, response) => response.redirect(authorizeUrl()))
    .get('/callback', async ({ query }, response) => {
      await redeem(query.code);
      response.cookie('in', 'yes').redirect('/home');
    })
    .get('/home', ({ headers }, response) =>
      headers.cookie?.includes('in=yes')
        ? response.send(`<p>${WELCOME}</p>`)
        : response.status(401).send('Who?'),
    );

  /** Answers a callback that has a wrong state. */
  const onWrongState = (handler: express.RequestHandler) =>
    routes.get('/callback', (request, response, next) =>
      request.query.state === 'right' ? next() : handler(request, response, next),
    );
  const target = { startUrl: `${url}/login`, expect: WELCOME, url: mock.url, faults: ['wrong-state'] };
  return { url, mock, routes, target, authorizeUrl, redeem, onWrongState, stop };
}
