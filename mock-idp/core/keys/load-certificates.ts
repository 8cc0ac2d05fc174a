import { once } from '../once.ts';

/** The X.509 library is slow to load, and a key that is already stored does not need it. */
export const loadCertificates = once(() => import('../../formats/certificates.ts'));
