import { once } from '../../core/once.ts';

/** Loads the code that needs the XML signature libraries, at its first use. */
export const loadWsFedXml = once(() => import('./xml.ts'));
