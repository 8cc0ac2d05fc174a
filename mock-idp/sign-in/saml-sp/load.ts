import { once } from '../../core/once.ts';

/** The one way into this folder, so that the XML and certificate libraries load at the first SAML message. */
export const loadSamlSp = once(() => import('./operations.ts'));
