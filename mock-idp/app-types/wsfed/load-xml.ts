import { once } from '../../core/once.ts';

/** Loads the code that reads or writes XML, at its first use. */
export const loadWsFedXml = once(() => import('./xml.ts'));
