// What the two test apps share: a session, one private page, and checks that can be switched off.
import { randomUUID } from 'node:crypto';
import express from 'express';
import session from 'express-session';

export const SIGNED_IN = 'Signed in as';

export function checksWithout<Check extends string>(lacking: Check[]) {
  const has = (name: Check) => !lacking.includes(name);
  function check(name: Check, holds: unknown) {
    if (has(name) && !holds) throw new Error(`The check "${name}" refused the sign-in.`);
  }
  return { has, check };
}

/** `routes` has `/login`, and a callback that sets `session.user` or throws. */
export function appWith(routes: express.Router) {
  return express()
    .use(session({ secret: randomUUID(), resave: false, saveUninitialized: false }), express.urlencoded())
    .use(routes)
    .get('/private', ({ session }, response) => {
      if (session.user) response.type('text').send(`${SIGNED_IN} ${session.user}`);
      else response.redirect('/login');
    })
    .use((error, _request, response, next) => {
      if (response.headersSent) next(error);
      else response.status(401).type('text').send(error.message);
    });
}
