// Plain data that loads no code, so that a test file can loop over it before any mock runs.
import type { FaultInfo } from '../types.ts';
import { apiFaults } from './catalogue-api.ts';
import { oidcFaults } from './catalogue-oidc.ts';
import { samlFaults } from './catalogue-saml.ts';

const catalogue = [...oidcFaults, ...samlFaults, ...apiFaults];

export type FaultName = (typeof catalogue)[number]['name'];
export interface Fault extends FaultInfo {
  name: FaultName;
}

/**
 * Every fault that the mock can be armed with.
 * @example faults.filter((fault) => fault.flows.includes('code') && fault.outcome === 'refuse')
 */
export const faults: readonly Fault[] = catalogue;
