import { RS256, type SigningKey } from '../../formats/signing-key.ts';

/** Where keys outlive the process. */
export interface KeyStore {
  load(name: string): Promise<SigningKey | undefined>;
  /** Keeps the key unless another writer was first, and returns the one that was kept. */
  add(name: string, key: SigningKey): Promise<SigningKey>;
}

export interface LoadedKey extends SigningKey {
  privateKey: CryptoKey;
  publicKey: CryptoKey;
}

export interface KeyRing {
  /** The key of that name, made at first use unless `supplied` gives it. */
  get(name: string, supplied?: () => Promise<SigningKey>): Promise<LoadedKey>;
}

export function createKeyRing(store?: KeyStore): KeyRing {
  const keys = new Map<string, Promise<LoadedKey>>();

  async function loadOrMake(name: string): Promise<SigningKey> {
    const stored = await store?.load(name);
    if (stored) return stored;
    const made = await (await import('../../formats/certificates.ts')).makeKey(name);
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
