import { Refusal } from '../refusal.ts';
import { child } from '../xml/elements.ts';
import { isSigned, verifyXml } from '../xml/verify.ts';
import { invalidMessage } from './message.ts';
import { SAML } from './names.ts';
import type { ReceivedResponse } from './read-response.ts';

export interface VerifiedParts {
  /** Parsed from signed bytes if `envelopeSigned`. Otherwise a reason to refuse, never one to accept. */
  envelope: Element;
  envelopeSigned: boolean;
  /** Always parsed from signed bytes. */
  assertion: Element;
}

/** SAML profiles §4.1.4.5: a signature covers the assertion. Each one that is present has to hold. */
export async function checkSignature(
  { root, source }: ReceivedResponse,
  certificates: readonly string[],
): Promise<VerifiedParts> {
  const received = onlyAssertion(root);
  const envelopeSigned = isSigned(root);
  if (!envelopeSigned && !isSigned(received)) throw unsigned();
  const envelope = envelopeSigned ? await verifyXml(root, source, certificates) : root;
  const assertion = isSigned(received)
    ? await verifyXml(received, source, certificates)
    : onlyAssertion(envelope);
  return { envelope, envelopeSigned, assertion };
}

// A second assertion, wherever it hides, is how signature wrapping works.
function onlyAssertion(response: Element): Element {
  const count = response.getElementsByTagNameNS(SAML, 'Assertion').length;
  const assertion = child(response, SAML, 'Assertion');
  if (assertion && count === 1) return assertion;
  throw invalidMessage(
    'Response',
    count === 1 ? 'Its assertion is wrapped in another element.' : `It holds ${count} readable assertions.`,
    'Send exactly one unencrypted Assertion, as a direct child of the Response.',
  );
}

function unsigned(): Refusal {
  return new Refusal({
    title: 'The SAML response is not signed',
    cause: 'Neither the Response nor its Assertion has a signature.',
    fix: 'Have the IdP sign the response, the assertion or both.',
  });
}
