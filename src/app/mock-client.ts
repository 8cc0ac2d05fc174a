/** What the portal signs in to when no provider is set. The demo world has both. */
export const MOCK_CLIENT = { tenant: 'hub', clientId: 'portal' };
