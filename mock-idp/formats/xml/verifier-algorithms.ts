import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import type { HashAlgorithm, SignatureAlgorithm, SignedXml } from 'xml-crypto';
import { toBase64 } from '../base64.ts';
import { type Suite, SUITES, verifyWithAny } from './algorithms.ts';

// xml-crypto needs a synchronous digest, and WebCrypto has only an asynchronous one.
const DIGESTS = { 'SHA-1': sha1, 'SHA-256': sha256, 'SHA-384': sha384, 'SHA-512': sha512 };

/** Replaces xml-crypto's algorithms, which need Node's crypto. One of the PEM certificates must verify. */
export function installAlgorithms(signedXml: SignedXml, certificates: readonly string[]): void {
  const suites = Object.values(SUITES);
  signedXml.HashAlgorithms = Object.fromEntries(suites.map((suite) => [suite.digestUri, digester(suite)]));
  signedXml.SignatureAlgorithms = Object.fromEntries(
    suites.map((suite) => [suite.signatureUri, verifier(suite, certificates)]),
  );
}

function digester({ digestUri, hash }: Suite): new () => HashAlgorithm {
  return class {
    getAlgorithmName = (): string => digestUri;
    getHash = (canonical: string): string => toBase64(DIGESTS[hash](new TextEncoder().encode(canonical)));
  };
}

function verifier(
  { signatureUri, hash }: Suite,
  certificates: readonly string[],
): new () => SignatureAlgorithm {
  return class {
    getAlgorithmName = (): string => signatureUri;
    getSignature = unsupported;
    verifySignature = unsupported;
    verifySignatureAsync = (signedInfo: string, _key: unknown, signature: string): Promise<boolean> =>
      verifyWithAny(signedInfo, signature, certificates, hash);
  };
}

function unsupported(): never {
  throw new Error('These algorithms only verify, and WebCrypto is asynchronous: call checkSignatureAsync.');
}
