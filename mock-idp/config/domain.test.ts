import { expect, test } from 'vitest';
import { parseConfig } from './parse.ts';

const domain = 'onelogin.test';
const saml = { entity_id: 'https://app.test', acs_url: 'https://app.test/acs' };

test('a checked config keeps its domain, and reads back', () => {
  const config = parseConfig({ domain: ' OneLogin.Test ', tenants: { acme: {} } });
  expect(config.domain).toBe(domain);
  expect(config.tenants.acme.base_url).toBeUndefined();
  expect(parseConfig(JSON.parse(JSON.stringify(config)))).toEqual(config);
  expect(parseConfig({ tenants: { acme: {} } })).not.toHaveProperty('domain');
});

test.each([
  'https://onelogin.test',
  'onelogin.test:8443',
  '*.onelogin.test',
  'onelogin.test/',
  'test',
  '127.0.0.1',
])('%s is refused as a domain', (value) =>
  expect(() => parseConfig({ domain: value, tenants: { acme: {} } })).toThrow('is not a domain'),
);

test.each([
  [{ app: {} }, 'https://app.onelogin.test, which is on a host that all tenants share'],
  [{ acme: { base_url: 'api.us.onelogin.test/acme' } }, 'is on a host that all tenants share'],
  [{ acme: {}, globex: { base_url: 'acme.onelogin.test' } }, 'is the address of "acme"'],
])('a tenant cannot take an address that is in use: %j', (tenants, message) => {
  expect(() => parseConfig({ domain, tenants })).toThrow(message);
  expect(() => parseConfig({ tenants })).not.toThrow();
});

test('a SAML app id that two tenants have gets a warning, but only under a domain', () => {
  const tenants = { acme: { apps: [{ name: 'A', saml }] }, globex: { apps: [{ name: 'B', saml }] } };
  const warningsOf = (config) => {
    const warnings = [];
    parseConfig(config, undefined, undefined, (warning) => warnings.push(warning));
    return warnings;
  };
  expect(warningsOf({ domain, tenants })).toMatchObject([
    { path: ['tenants', 'globex', 'apps', 0], message: expect.stringContaining('has the id 1001') },
  ]);
  expect(warningsOf({ tenants })).toEqual([]);
});
