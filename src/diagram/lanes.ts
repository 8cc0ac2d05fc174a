import type { Party, TraceStep } from '../../mock-idp/control/types.ts';

/** The roles are listed in the order of their lanes, from left to right. */
export const ROLE_NAMES: Record<Party['role'], string> = {
  browser: 'User',
  app: 'App',
  'api-client': 'API client',
  hub: 'Hub',
  spoke: 'Spoke',
  idp: 'IdP',
  outside: 'Outside',
  mock: 'Mock',
};

const ORDER = Object.keys(ROLE_NAMES);

export function lanesOf(parties: Party[]): Party[] {
  const distinct = new Map(parties.map((party) => [party.key, party]));
  return [...distinct.values()].sort((one, other) => ORDER.indexOf(one.role) - ORDER.indexOf(other.role));
}

/** Discovery and JWKS calls name no app. They go in the lane of the outside app that is nearest in the trace. */
export function callerOf(step: TraceStep, steps: TraceStep[]): Party {
  let nearest = { party: step.parties.from, distance: Infinity };
  // A refused call stays unnamed, because it may come from an app that the config does not have.
  if (nearest.party.key !== 'app' || (step.status >= 400 && step.status < 500)) return nearest.party;
  const isDiscovery = 'authorization_endpoint' in step.response.parameters;
  for (const { parties, id } of steps) {
    const party = [parties.from, parties.author, parties.next].find((each) => each?.key.startsWith('app/'));
    // A client reads discovery before it does anything else, so a later step counts as nearer.
    const distance = isDiscovery && id < step.id ? Number.MAX_SAFE_INTEGER - id : Math.abs(id - step.id);
    if (party && distance < nearest.distance) nearest = { party, distance };
  }
  return nearest.party;
}

/** A tenant's colour, as on its own pages. The style sheet sets the lightness. */
export function colourOf({ hue }: Party): string {
  return hue === undefined ? 'var(--neutral)' : `oklch(var(--lightness) 0.11 ${hue})`;
}
