import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Strategy } from '@node-saml/passport-saml';
import express from 'express';
import session from 'express-session';
import { Passport } from 'passport';

export async function startPassportSamlApp({ port, tenantUrl, appId = 15 }) {
  const metadata = await (await fetch(`${tenantUrl}/saml/metadata/${appId}`)).text();
  const options = {
    issuer: 'urn:example:passport-saml',
    callbackUrl: `http://localhost:${port}/acs`,
    entryPoint: `${tenantUrl}/trust/saml2/http-redirect/sso/${appId}`,
    logoutUrl: `${tenantUrl}/trust/saml2/http-redirect/slo/${appId}`,
    idpCert: /X509Certificate>([^<]+)/.exec(metadata)[1],
  };
  const toUser = ({ nameID, nameIDFormat, sessionIndex }, done) =>
    done(null, { nameID, nameIDFormat, sessionIndex });
  const strategy = new Strategy(options, toUser, toUser);
  const passport = new Passport().use(strategy);
  passport.serializeUser((user, done) => done(null, user));
  passport.deserializeUser((user, done) => done(null, user));
  const saml = passport.authenticate('saml');

  const app = express();
  app.use(session({ secret: randomUUID(), resave: false, saveUninitialized: false }), passport.session());
  app.get('/private', (request, response) => {
    if (request.user) response.type('text').send(`Signed in as ${request.user.nameID}`);
    else response.redirect('/login');
  });
  app.get('/login', saml);
  app.post('/acs', express.urlencoded(), saml, (request, response) => response.redirect('/private'));
  app.get('/logout', (request, response, next) => {
    if (!request.user) return response.redirect('/signed-out');
    strategy.logout(request, (error, url) => {
      if (error) next(error);
      else request.logout((error) => (error ? next(error) : response.redirect(url)));
    });
  });
  app.get('/slo', saml, (request, response) => response.redirect('/signed-out'));
  app.get('/signed-out', (request, response) => response.sendStatus(204));

  const server = app.listen(port, '127.0.0.1');
  await once(server, 'listening');
  return server;
}
