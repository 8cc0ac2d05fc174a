import type { Party, SamlFacts, TraceStep } from '../../../mock-idp/control/types.ts';

export const BROWSER: Party = { key: 'browser', name: 'Browser', role: 'browser' };
export const HUB: Party = { key: 'idp/hub', name: 'Acme', role: 'hub', hue: 255 };
export const SHOP: Party = { key: 'app/Shop', name: 'Shop', role: 'app' };

export const message = (parameters = {}, saml?: SamlFacts): TraceStep['request'] => ({
  parameters,
  decoded: saml ? [{ kind: 'xml', name: 'SAMLResponse', xml: '', saml }] : [],
});

type Changes = Omit<Partial<TraceStep>, 'parties'> & { parties?: Partial<TraceStep['parties']> };

/** A step in which the browser gets a page of the hub, with `changes` applied. */
export function step(id: number, path: string, changes: Changes = {}): TraceStep {
  const parties = { from: BROWSER, to: HUB, ...changes.parties };
  return {
    id,
    at: '2026-01-01T00:00:00.000Z',
    channel: parties.from === BROWSER ? 'front' : 'back',
    from: parties.from.key,
    to: parties.to.key,
    method: 'GET',
    url: `http://localhost/${parties.to.key}${path}`,
    status: 200,
    request: message(),
    response: message(),
    notes: [],
    ...changes,
    parties,
  };
}

export function redirect(id: number, path: string, next: Party, target: string, sent = message()) {
  const response = { ...sent, location: `http://localhost/${next.key}${target}` };
  return step(id, path, { status: 302, parties: { next }, response });
}
