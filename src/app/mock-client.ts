/** The tenant and client of the demo world that the portal uses when no provider is set. */
export const MOCK_CLIENT = { tenant: 'hub', clientId: 'portal' };
