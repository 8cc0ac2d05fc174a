import { expect, test } from 'vitest';
import { buildAuthnRequest, readAuthnRequest } from './authn-request.ts';
import { POST_BINDING } from './names.ts';

const request = {
  id: '_1',
  issuer: 'urn:sp',
  destination: 'http://localhost/sso?a&b',
  acsUrl: 'http://localhost/acs',
  subject: '<o’hara>',
  forceAuthn: true,
};
const built = buildAuthnRequest(request, 0);

test('a request is read as it was built, with or without a Subject', () => {
  expect(readAuthnRequest(built)).toEqual({ ...request, isPassive: false, protocolBinding: POST_BINDING });
  expect(buildAuthnRequest({ id: '_1', issuer: 'urn:sp' }, 0)).not.toMatch(/Subject|Destination|undefined/);
});

test.each([
  [/AuthnRequest/g, 'LogoutRequest', 'Its root is LogoutRequest'],
  ['2.0:protocol', '1.0:protocol', 'in the namespace'],
  ['Version="2.0"', 'Version="1.1"', 'Its Version is "1.1"'],
  [' ID="_1"', '', 'no ID'],
  ['urn:sp', '', 'no Issuer'],
])('refuses a request with %s changed to %j', (from, to, cause) => {
  expect(() => readAuthnRequest(built.replace(from, to))).toThrow(cause);
});
