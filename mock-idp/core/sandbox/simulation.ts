// The mock looks up no address and scores no risk: a sandbox says what they are.
import { defineTable, type Scope, sharedScope } from './table.ts';

export interface Simulation {
  risk: { score: number; reasons: string[] };
  location: { ip: string; country_code: string };
}

export const DEFAULT_SIMULATION: Simulation = {
  risk: { score: 0, reasons: [] },
  location: { ip: '192.0.2.1', country_code: 'US' },
};

const simulations = defineTable<Simulation>('simulation');

export function simulationOf(scope: Scope): Simulation {
  return simulations.get(sharedScope(scope), 'current') ?? DEFAULT_SIMULATION;
}

export function simulate(scope: Scope, simulation: Simulation): void {
  simulations.put(sharedScope(scope), 'current', simulation);
}
