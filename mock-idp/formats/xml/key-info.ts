import { bodyOf, toPem } from '../pem.ts';
import { children, text } from './elements.ts';
import { xml, type Xml } from './template.ts';

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';

export function isSigned(element: Element): boolean {
  return children(element, DSIG, 'Signature').length > 0;
}

/** The content of a `ds:KeyInfo` that publishes a PEM certificate. */
export function x509Data(certificate: string): Xml {
  return xml`<ds:X509Data><ds:X509Certificate>${bodyOf(certificate)}</ds:X509Certificate></ds:X509Data>`;
}

/** The certificates in an element's `ds:KeyInfo`, as PEM. */
export function certificatesIn(parent: Element): string[] {
  return children(parent, DSIG, 'KeyInfo', 'X509Data', 'X509Certificate').map((element) =>
    toPem(text(element) ?? '', 'CERTIFICATE'),
  );
}
