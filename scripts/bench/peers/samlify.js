// samlify signs the response with SHA-256 by default. Attributes need a template and a function that fills it in.
import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import {
  ACS_URL,
  attributesOf,
  AUDIENCE,
  EMAIL_NAME_ID,
  ISSUER,
  readKey,
  serve,
  userAt,
} from './saml-site.js';

// An import would bring in the types of samlify's newer xmldom, which replace those of the mock's own.
const { Constants, IdentityProvider, SamlLib, ServiceProvider } = createRequire(import.meta.url)('samlify');
const Binding = Constants.namespace.binding.post;
const AUTHN_STATEMENT =
  '<saml:AuthnStatement AuthnInstant="{IssueInstant}" SessionIndex="{AssertionID}"><saml:AuthnContext><saml:AuthnContextClassRef>urn:oasis:names:tc:SAML:2.0:ac:classes:PasswordProtectedTransport</saml:AuthnContextClassRef></saml:AuthnContext></saml:AuthnStatement>';

const { key, cert } = readKey();
const sp = ServiceProvider({
  entityID: AUDIENCE,
  assertionConsumerService: [{ Binding, Location: ACS_URL }],
});
const idp = IdentityProvider({
  entityID: ISSUER,
  privateKey: key,
  signingCert: cert,
  singleSignOnService: [{ Binding, Location: 'https://idp.test/sso' }],
  singleLogoutService: [{ Binding, Location: 'https://idp.test/slo' }],
  loginResponseTemplate: {
    context: SamlLib.defaultLoginResponseTemplate.context
      .replaceAll(' InResponseTo="{InResponseTo}"', '')
      .replace('{AuthnStatement}', AUTHN_STATEMENT),
    attributes: Object.keys(attributesOf(userAt(0))).map((name, index) => ({
      name,
      nameFormat: 'urn:oasis:names:tc:SAML:2.0:attrname-format:basic',
      valueTag: String(index),
      valueXsiType: 'xs:string',
    })),
  },
});

serve(async (user) => {
  const id = `_${randomUUID()}`;
  const now = new Date().toISOString();
  const end = new Date(Date.now() + 180_000).toISOString();
  const values = {
    ID: id,
    AssertionID: `_${randomUUID()}`,
    Issuer: ISSUER,
    Audience: AUDIENCE,
    Destination: ACS_URL,
    SubjectRecipient: ACS_URL,
    StatusCode: Constants.StatusCode.Success,
    IssueInstant: now,
    ConditionsNotBefore: now,
    ConditionsNotOnOrAfter: end,
    SubjectConfirmationDataNotOnOrAfter: end,
    NameIDFormat: EMAIL_NAME_ID,
    NameID: user.email,
    ...Object.fromEntries(Object.values(attributesOf(user)).map((value, index) => [`attr${index}`, value])),
  };
  /** @param {string} template */
  const fill = (template) => ({ id, context: SamlLib.replaceTagsByValue(template, values) });
  return (await idp.createLoginResponse(sp, { extract: {} }, 'post', user, fill)).context;
});
