import { mkdtemp, rm } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import type { Control } from '../../control/client.ts';
import { randomHex } from '../../formats/random.ts';
import { listen } from '../node/listen.ts';
import { createTlsEnd } from './end-tls.ts';
import { followMockNames, type MockNames } from './mock-names.ts';
import { createProxyServer } from './proxy-server.ts';

const RECHECK_MS = 250;

export interface ProxyOptions {
  /** The mock's URL. */
  url: string;
  /** That mock's client, which tells the proxy the mock's hosts. */
  control: Control;
  /** The folder that keeps the certificate and its key. Without it, they last as long as the proxy. */
  state?: string;
  /** Where the user's own proxy variables are read. `process.env` by default. */
  env?: NodeJS.ProcessEnv;
  /** Is called with one line of text for each unknown host and each new certificate. */
  log?: (line: string) => void;
}

export interface RunningProxy {
  /** Such as `http://127.0.0.1:41234`. */
  server: string;
  /** The Basic password. The username names a sandbox, or is `default`. */
  secret: string;
  /** The PEM file that clients have to trust. */
  certificateFile: string;
  /** The certificate that the proxy started with, as PEM. */
  certificate: string;
  close(): Promise<void>;
}

/** Starts a proxy on loopback, through which the names under `domain` and every `base_url` lead to the mock. */
export async function startProxy(options: ProxyOptions): Promise<RunningProxy> {
  const { url, control, env = process.env, log = () => {} } = options;
  const names = await followMockNames(control, url);
  const state = options.state ?? (await mkdtemp(join(tmpdir(), 'launchpath-proxy-')));
  const tls = await createTlsEnd(state, names.current, log);
  const secret = randomHex(32);
  const outside = new Map<Duplex, string>();
  const server = createProxyServer({ mock: new URL(url), secret, names, tls, env, log, outside });

  // Node's server forgets a connection once it has become a tunnel.
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  const listening = await listen(() => server, '127.0.0.1', 0);
  const recheck = setInterval(() => void cutTunnelsToNewNames(names, outside), RECHECK_MS).unref();
  return {
    server: `http://127.0.0.1:${listening.port}`,
    secret,
    certificateFile: tls.file,
    certificate: tls.certificate,
    async close() {
      clearInterval(recheck);
      for (const socket of sockets) socket.destroy();
      await listening.close();
      if (options.state === undefined) await rm(state, { recursive: true, force: true });
    },
  };
}

/** A client keeps its connections alive, so one may lead to a host that a reload has since given to the mock. */
async function cutTunnelsToNewNames(names: MockNames, outside: Map<Duplex, string>): Promise<void> {
  if (outside.size === 0) return;
  // A mock that does not answer is reported to the next request.
  await names.refresh().catch(() => {});
  for (const [tunnel, name] of outside) if (names.owns(name)) tunnel.destroy();
}
