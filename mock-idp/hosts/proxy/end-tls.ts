// Ends TLS for the mock's names, with the local certificate.
import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import { createSecureContext, TLSSocket } from 'node:tls';
import type { Hosts } from '../../core/directory/hosts.ts';
import { createKeyRing } from '../../core/keys/keys.ts';
import { certificateNames, covers, httpsCertificate } from '../node/https-certificate.ts';
import { keyFiles } from '../node/key-files.ts';

const TLS_HANDSHAKE = 0x16;

export interface TlsEnd {
  /** The PEM file that clients have to trust. */
  file: string;
  /** The certificate that the proxy started with, as PEM. */
  certificate: string;
  /** Tells whether the first certificate covers a name. */
  covers(name: string): boolean;
  /** Gives the stream of HTTP inside a tunnel. Some clients tunnel plain http too. */
  open(tunnel: Duplex, name: string): Promise<Duplex>;
}

export async function createTlsEnd(
  state: string,
  hosts: () => Hosts,
  log: (line: string) => void,
): Promise<TlsEnd> {
  const keys = createKeyRing(keyFiles(state));
  const first = await httpsCertificate(keys, state, certificateNames(hosts()));
  // A running client trusts the certificate that it started with, so the oldest one that fits is served.
  const certificates = [first];

  async function certificateFor(name: string): Promise<typeof first> {
    const known = certificates.find(({ cert }) => covers(cert, name));
    if (known) return known;
    const next = await httpsCertificate(keys, state, certificateNames(hosts()));
    certificates.push(next);
    log(
      `${next.file} has a new certificate, which covers ${name}. Restart a program that does not trust it.`,
    );
    return next;
  }

  return {
    file: first.file,
    certificate: first.cert,
    covers: (name) => covers(first.cert, name),
    async open(tunnel, name) {
      await once(tunnel, 'readable');
      const start: Buffer | null = tunnel.read();
      if (start) tunnel.unshift(start);
      if (start?.[0] !== TLS_HANDSHAKE) return tunnel;
      const { key, cert } = await certificateFor(name);
      return new TLSSocket(tunnel, { isServer: true, secureContext: createSecureContext({ key, cert }) });
    },
  };
}
