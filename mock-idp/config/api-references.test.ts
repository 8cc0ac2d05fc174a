import { expect, test } from 'vitest';
import { demoConfig } from '../testing/test-mock.ts';

test.each([
  [[{ resource: 'orders' }, { resource: 'orders' }], '"orders" is a duplicate'],
  [[{ resource: 'orders', clients: ['portl'] }], '"portl" names no client id'],
])('the APIs %j are refused', (apis, message) => {
  expect(() => demoConfig(({ tenants }) => (tenants.hub.apis = apis))).toThrow(message);
});
