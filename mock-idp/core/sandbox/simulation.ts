// The mock does no geolocation or risk scoring. A test sets the location and the risk in its sandbox.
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
