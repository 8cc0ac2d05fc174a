// Users' suites loop over `faults`, and pick by the fields and values that the first release had.
import { expect, test } from 'vitest';
import { faults } from './catalogue.ts';

const PROTOCOLS = ['oidc', 'saml'];
const FLOWS = ['code', 'implicit', 'sp-initiated', 'idp-initiated'];
const STEPS = ['sign-in', 'second-sign-in', 'userinfo', 'refresh'];
const REST = ['api-rate-limited', 'api-later-page-error', 'api-token-expired'];

const namesWhere = (picks) => faults.filter(picks).map(({ name }) => name);

test.each([
  ['protocol', ({ protocol }) => PROTOCOLS.includes(protocol)],
  ['step', ({ step }) => STEPS.includes(step)],
])("a loop by %s picks every fault but the REST API's", (_, picks) => {
  expect(namesWhere((fault) => !picks(fault))).toEqual(REST);
});

test('a loop by flows leaves out the REST API, and the faults that a correct app need not refuse', () => {
  expect(namesWhere(({ flows }) => !flows.some((flow) => FLOWS.includes(flow)))).toEqual([
    'wrong-response-issuer',
    'saml-comment-in-name-id',
    ...REST,
  ]);
});

test.each([
  [
    "the manual's loop",
    ({ step, flows }) => step === 'sign-in' && flows.includes('code'),
    ['token-endpoint-slow', 'key-rotation'],
  ],
  [
    "the Python recipe's loop",
    ({ step, flows, outcome }) => flows.includes('code') && outcome === 'refuse' && step !== 'refresh',
    ['userinfo-wrong-sub', 'access-denied'],
  ],
])('%s picks only OIDC faults, old and new', (_, picks, released) => {
  expect(namesWhere(picks)).toEqual(
    expect.arrayContaining([
      ...released,
      'id-token-hs256-public-key',
      'id-token-embedded-key',
      'missing-state',
    ]),
  );
  expect(namesWhere((fault) => picks(fault) && fault.protocol !== 'oidc')).toEqual([]);
});
