// Signature wrapping: a response holds a signed original and an unsigned forgery, and an app may verify the one and
// read the other. The original is an expired sign-in of someone else, and the forgery is a current one of the user.
// So an app that rightly reads only what is signed has nothing to accept, and any sign-in is a failure.
//
// The parts are cut from the mock's own markup as text, because a parser's round trip could change the signed bytes.
import type { ResponseBuilder, ResponseDraft } from '../../app-types/saml/seam.ts';
import { anHourAgo, nearMiss } from './impostors.ts';

const ASSERTION = /<saml:Assertion\b.*<\/saml:Assertion>/s;
const SIGNATURE = /<ds:Signature\b.*?<\/ds:Signature>/s;

interface Parts {
  /** Whether the signed element is the whole response. Otherwise it is the assertion. */
  isResponse: boolean;
  /** The signed element. */
  original: string;
  signature: string;
  /** The signed element without its signature, which is what the digest covers. */
  bare: string;
  /** The forged assertion. */
  forged: string;
}

/** What goes into an unsigned response: `head` after its Issuer, and `tail` after its assertions. */
interface Layout {
  head?: string;
  assertions: string[];
  tail?: string;
}

export type Wrapping = (parts: Parts) => Layout | string;

export const sibling: Wrapping = ({ isResponse, original, signature, bare, forged }) =>
  isResponse ? { head: signature, assertions: [forged], tail: bare } : { assertions: [forged, original] };

export const nested: Wrapping = ({ original, forged }) => ({ assertions: [atEnd(forged, original)] });

export const inSignature: Wrapping = (parts) => carrying(parts, withObject(parts.signature, parts.bare));

export const inExtensions: Wrapping = (parts) => {
  const { head = '', assertions } = carrying(parts, parts.signature);
  return { head: `${head}<samlp:Extensions>${parts.bare}</samlp:Extensions>`, assertions };
};

/** A response's signature covers everything but itself, so that is the only place where more can be added. */
export const secondAssertion: Wrapping = ({ isResponse, original, signature, forged }) =>
  isResponse
    ? original.replace(signature, () => withObject(signature, forged))
    : { assertions: [original, forged] };

/** The response's XML, with the element that the app expects to be signed wrapped in the given way. */
export async function wrap(
  wrapping: Wrapping,
  draft: ResponseDraft,
  builder: ResponseBuilder,
): Promise<string> {
  const { content, signer, encryption } = draft;
  const isResponse = signer.sign !== 'assertion';
  const inTheClear = { ...encryption, assertion: undefined };
  const old = await builder.build({
    ...draft,
    // With two flaws, an app that misses one of them still refuses the original, and is not blamed for the wrapping.
    content: {
      ...content,
      ...anHourAgo(content),
      audience: nearMiss(content.audience),
      nameId: nearMiss(content.nameId),
    },
    encryption: isResponse ? encryption : inTheClear,
  });
  const unsigned = await builder.build({
    ...draft,
    signer: { ...signer, sign: 'nothing' },
    encryption: inTheClear,
  });
  const original = isResponse ? old : cut(old, ASSERTION);
  const signature = cut(original, SIGNATURE);
  const bare = original.replace(signature, '');
  const layout = wrapping({ isResponse, original, signature, bare, forged: cut(unsigned, ASSERTION) });
  if (typeof layout === 'string') return layout;
  const { head = '', assertions, tail = '' } = layout;
  const sealed = await Promise.all(assertions.map((assertion) => builder.seal(assertion)));
  return afterIssuer(
    unsigned.replace(ASSERTION, () => sealed.join('') + tail),
    head,
  );
}

/** Puts the signature where the app looks for it. */
function carrying({ isResponse, forged }: Parts, signature: string): Layout {
  return isResponse
    ? { head: signature, assertions: [forged] }
    : { assertions: [afterIssuer(forged, signature)] };
}

function withObject(signature: string, content: string): string {
  return atEnd(signature, `<ds:Object>${content}</ds:Object>`);
}

function afterIssuer(element: string, addition: string): string {
  return element.replace('</saml:Issuer>', (end) => end + addition);
}

function atEnd(element: string, addition: string): string {
  return element.replace(/<\/[^<]+$/, (end) => addition + end);
}

function cut(markup: string, part: RegExp): string {
  const found = part.exec(markup)?.[0];
  if (!found) throw new Error(`The mock's own response has nothing that matches ${part.source}.`);
  return found;
}
