import type { FaultInfo } from '../types.ts';

export const apiFaults = [
  {
    name: 'api-rate-limited',
    protocol: 'api',
    description: 'A call to the REST API gets 429, with Retry-After.',
    expected: 'Waits, and calls again.',
    outcome: 'recover',
    step: 'api-call',
    flows: [],
    optional_flows: [],
    spec: 'RFC 6585 §4',
  },
  {
    name: 'api-later-page-error',
    protocol: 'api',
    description: 'A page of a list, after the first, gets 500.',
    expected: 'Asks for the page again or reports the failure. It never takes the list as complete.',
    outcome: 'recover',
    step: 'api-call',
    flows: [],
    optional_flows: [],
    spec: 'RFC 9110 §15.6.1',
  },
  {
    name: 'api-token-expired',
    protocol: 'api',
    description: 'The access token expires as a call to the REST API arrives: 401.',
    expected: 'Gets a new token, and calls again.',
    outcome: 'recover',
    step: 'api-call',
    flows: [],
    optional_flows: [],
    spec: 'RFC 6750 §3.1',
  },
] as const satisfies readonly FaultInfo[];
