import { makeKey } from '../../formats/certificates.ts';
import { RS256, type SigningKey } from '../../formats/signing-key.ts';
import { takeSpareKey } from './spare-keys.ts';

/** Keeps keys from one run to the next. */
export interface KeyStore {
  load(name: string): Promise<SigningKey | undefined>;
  /** Stores the key unless another process stored one first. It returns whichever key is stored. */
  add(name: string, key: SigningKey): Promise<SigningKey>;
}

export interface LoadedKey extends SigningKey {
  privateKey: CryptoKey;
  publicKey: CryptoKey;
}

export interface KeyRing {
  /** Gives the key with this name. At first use it comes from `supplied` or the store, or else it is made. */
  get(name: string, supplied?: () => Promise<SigningKey>): Promise<LoadedKey>;
}

export function createKeyRing(store?: KeyStore): KeyRing {
  const keys = new Map<string, Promise<LoadedKey>>();

  async function loadOrMake(name: string): Promise<SigningKey> {
    const stored = await store?.load(name);
    if (stored) return stored;
    const made = await makeKey(name, takeSpareKey());
    return store ? store.add(name, made) : made;
  }

  return {
    get(name, supplied) {
      let key = keys.get(name);
      if (!key) {
        key = (supplied?.() ?? loadOrMake(name)).then(importKey);
        keys.set(name, key);
        key.catch(() => keys.delete(name));
      }
      return key;
    },
  };
}

async function importKey(key: SigningKey): Promise<LoadedKey> {
  return {
    ...key,
    privateKey: await crypto.subtle.importKey('jwk', key.privateJwk, RS256, false, ['sign']),
    publicKey: await crypto.subtle.importKey('jwk', key.publicJwk, RS256, false, ['verify']),
  };
}
