// Making an RSA key takes as long as the rest of a start, so a host may begin before it knows whose key that will be.
// The benchmark's start with no keys shows that this pays. Each spare is handed out once.
import { newPrivateKey } from '../../formats/signing-key.ts';

const spares: Promise<CryptoKey>[] = [];

/** Starts to make keys in the background, until there are `count` spares. */
export function startSpareKeys(count: number): void {
  while (spares.length < count) {
    const spare = newPrivateKey();
    // If making the key fails, the caller that takes this spare gets the error.
    spare.catch(() => undefined);
    spares.push(spare);
  }
}

export function takeSpareKey(): Promise<CryptoKey> | undefined {
  return spares.shift();
}
