import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { ExpressAuth, getSession } from '@auth/express';
import OneLogin from '@auth/express/providers/onelogin';
import express from 'express';

export async function startAuthJsApp({ port, tenantUrl }) {
  const config = {
    providers: [
      OneLogin({ issuer: `${tenantUrl}/oidc/2`, clientId: 'auth-js', clientSecret: 'auth-js-secret' }),
    ],
    secret: randomUUID(),
    trustHost: true,
  };

  const app = express();
  app.use('/auth', ExpressAuth(config));
  app.get('/private', async (request, response) => {
    const session = await getSession(request, config);
    if (session) response.type('text').send(`Signed in as ${session.user.email}`);
    else response.redirect('/auth/signin?callbackUrl=/private');
  });

  const server = app.listen(port, '127.0.0.1');
  await once(server, 'listening');
  return server;
}
