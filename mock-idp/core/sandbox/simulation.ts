// The mock looks up no address and scores no risk: a sandbox says what they are.
import { defineTable, type PartyView, sharedView } from './table.ts';

export interface Simulation {
  risk: { score: number; reasons: string[] };
  location: { ip: string; country_code: string };
}

export const DEFAULT_SIMULATION: Simulation = {
  risk: { score: 0, reasons: [] },
  location: { ip: '192.0.2.1', country_code: 'US' },
};

const simulations = defineTable<Simulation>('simulation');

export function simulationOf(view: PartyView): Simulation {
  return simulations.get(sharedView(view), 'current') ?? DEFAULT_SIMULATION;
}

export function simulate(view: PartyView, simulation: Simulation): void {
  simulations.put(sharedView(view), 'current', simulation);
}
