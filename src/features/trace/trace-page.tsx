import type { ReactNode } from 'react';

export function TracePage(): ReactNode {
  return <h1>Trace</h1>;
}
