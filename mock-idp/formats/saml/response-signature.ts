import { Refusal } from '../refusal.ts';
import { isNamed } from '../xml/elements.ts';
import { decryptXml } from '../xml/encryption.ts';
import { isSigned } from '../xml/key-info.ts';
import { verifyXml } from '../xml/verify.ts';
import { invalidMessage } from './message.ts';
import { SAML } from './names.ts';
import type { PrivateKeys, ReceivedResponse } from './read-response.ts';

const ONE_ASSERTION = 'Send exactly one Assertion or EncryptedAssertion, as a direct child of the Response.';

export interface VerifiedParts {
  /** The Response element. Unless `envelopeSigned` is true, anyone could have changed it, so use it only to refuse. */
  envelope: Element;
  envelopeSigned: boolean;
  /** Always parsed from signed bytes. */
  assertion: Element;
}

/**
 * SAML profiles §4.1.4.5: at least one signature must cover the assertion. Every signature that is present
 * must be valid.
 */
export async function checkSignature(
  { root, source }: ReceivedResponse,
  certificates: readonly string[],
  keys: PrivateKeys,
): Promise<VerifiedParts> {
  const received = onlyAssertion(root);
  const envelopeSigned = isSigned(root);
  const envelope = envelopeSigned ? await verifyXml(root, source, certificates) : root;
  const covered = onlyAssertion(envelope);
  const opened = isNamed(covered, SAML, 'EncryptedAssertion') ? await decrypt(covered, keys) : undefined;
  const signable = opened ?? { element: received, source };
  if (isSigned(signable.element)) {
    const assertion = await verifyXml(signable.element, signable.source, certificates);
    return { envelope, envelopeSigned, assertion };
  }
  if (!envelopeSigned) throw unsigned();
  return { envelope, envelopeSigned, assertion: opened?.element ?? covered };
}

async function decrypt(encrypted: Element, keys: PrivateKeys): Promise<{ element: Element; source: string }> {
  const opened = await decryptXml(encrypted, await keys());
  if (isNamed(opened.element, SAML, 'Assertion') && assertionsIn(opened.element).length === 0) return opened;
  throw invalidMessage(
    'saml-bad-encrypted-assertion',
    'Response',
    'Its EncryptedAssertion does not hold exactly one Assertion.',
    ONE_ASSERTION,
  );
}

// Signature wrapping attacks hide a second assertion, so the whole document may hold only one.
function onlyAssertion(response: Element): Element {
  const all = assertionsIn(response);
  const [assertion] = all;
  if (all.length === 1 && assertion?.parentNode === response) return assertion;
  throw invalidMessage(
    'saml-not-one-assertion',
    'Response',
    all.length === 1 ? 'Its assertion is wrapped in another element.' : `It holds ${all.length} assertions.`,
    ONE_ASSERTION,
  );
}

function assertionsIn(parent: Element): Element[] {
  return ['Assertion', 'EncryptedAssertion'].flatMap((name) =>
    Array.from(parent.getElementsByTagNameNS(SAML, name)),
  );
}

function unsigned(): Refusal {
  return new Refusal({
    reason: 'saml-unsigned',
    title: 'The SAML response is not signed',
    cause: 'Neither the Response nor its Assertion has a signature.',
    fix: 'Have the IdP sign the response, the assertion or both.',
  });
}
