export interface SigningKey {
  kid: string;
  publicJwk: JsonWebKey;
  privateJwk: JsonWebKey;
  /** The certificate, as PEM. It is self-signed unless the config supplies it. */
  certificate: string;
}

export const RS256 = { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' } as const;

export async function newPrivateKey(): Promise<CryptoKey> {
  const algorithm = { ...RS256, modulusLength: 2048, publicExponent: new Uint8Array([1, 0, 1]) };
  return (await crypto.subtle.generateKey(algorithm, true, ['sign', 'verify'])).privateKey;
}
