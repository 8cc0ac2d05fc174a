// samlp without Express. By default it signs the assertion, so it is told to sign the response instead.
import { promisify } from 'node:util';
// @ts-expect-error -- the package has no types
import samlp from 'samlp';
import { ACS_URL, attributesOf, AUDIENCE, EMAIL_NAME_ID, ISSUER, readKey, serve } from './saml-site.js';

const getSamlResponse = promisify(samlp.getSamlResponse);
const options = {
  ...readKey(),
  issuer: ISSUER,
  audience: AUDIENCE,
  destination: ACS_URL,
  recipient: ACS_URL,
  signResponse: true,
  signAssertion: false,
  signatureAlgorithm: 'rsa-sha256',
  digestAlgorithm: 'sha256',
  /** @param {import('./saml-site.js').User} user */
  profileMapper: (user) => ({
    getClaims: () => attributesOf(user),
    getNameIdentifier: () => ({ nameIdentifier: user.email, nameIdentifierFormat: EMAIL_NAME_ID }),
  }),
};

serve(async (user) => Buffer.from(await getSamlResponse(options, user)).toString('base64'));
