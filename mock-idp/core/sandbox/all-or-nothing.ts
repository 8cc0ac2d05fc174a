import type { Sandbox } from './sandbox.ts';

/**
 * Runs a change that writes several rows, and puts every row back if it throws. The change must not wait for
 * anything, and must not edit a row's value in place.
 */
export function allOrNothing<T>(sandbox: Sandbox, change: () => T): T {
  const tables = new Map([...sandbox.tables].map(([name, rows]) => [name, new Map(rows)]));
  const bytes = { ...sandbox.bytes };
  try {
    return change();
  } catch (error) {
    Object.assign(sandbox, { tables, bytes });
    throw error;
  }
}
