export interface SigningKey {
  kid: string;
  publicJwk: JsonWebKey;
  privateJwk: JsonWebKey;
  /** The certificate, as PEM. It is self-signed unless the config supplies it. */
  certificate: string;
}

export const RS256 = { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' } as const;
