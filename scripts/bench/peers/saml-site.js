// samlify and samlp only make responses. This is the least that serves them: a cookie, a user and a form.
import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

export const ISSUER = 'https://idp.test/metadata';
export const AUDIENCE = 'https://app.test/metadata';
export const ACS_URL = 'https://app.test/acs';
export const EMAIL_NAME_ID = 'urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress';

/** @typedef {ReturnType<typeof userAt>} User */

/** @param {number} index */
export const userAt = (index) => ({
  id: index + 1,
  username: `user-${index}`,
  email: `user-${index}@acme.test`,
  firstname: 'Test',
  lastname: `User ${index}`,
  roles: ['Staff'],
});

/**
 * The attributes that Launchpath sends by default.
 * @type {(user: User) => Record<string, string>}
 */
export const attributesOf = (user) => ({
  'User.email': user.email,
  'User.FirstName': user.firstname,
  'User.LastName': user.lastname,
  memberOf: user.roles.join(),
  PersonImmutableID: String(user.id),
});

/** Both libraries ask for PEM, which Node would parse for every signature. A parsed key works too, and is quicker. */
export function readKey() {
  const { key, cert } = JSON.parse(readFileSync(process.argv[3] ?? '', 'utf8'));
  return { key: createPrivateKey(key), cert };
}

/** @param {(user: User) => Promise<string>} respond Gives a signed response, in base64. */
export function serve(respond) {
  createServer(async (request, response) => {
    const session = /session=(\d+)/.exec(request.headers.cookie ?? '')?.[1];
    if (!session) return void response.writeHead(401).end();
    const field = `<input type="hidden" name="SAMLResponse" value="${await respond(userAt(Number(session)))}">`;
    response.setHeader('content-type', 'text/html');
    response.end(
      `<form method="post" action="${ACS_URL}">${field}</form><script>document.forms[0].submit()</script>`,
    );
  }).listen(Number(process.argv[2]), '127.0.0.1', () => console.log('listening'));
}
