// `launchpath run` loads this into every Node process of the command, because Node reads no proxy variable. It
// leads a socket for one of the mock's names into a tunnel, and leaves every other socket as it is.
import { once } from 'node:events';
import { connect, createServer, Socket, type TcpNetConnectOpts } from 'node:net';
import { pipeline } from 'node:stream';
import { MOCK_ONLY_HEADER, NOT_THE_MOCKS, PROXY_VARIABLE } from './mock-only.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1?|0\.0\.0\.0)$/i;

/** Gives a port that leads to the mock for one connection, or nothing if the host is not the mock's. */
async function portToMock(proxy: URL, host: string, port: number): Promise<number | undefined> {
  // This speaks HTTP by hand, since a library such as nock may have replaced `http.request`.
  const tunnel = connect({ host: proxy.hostname, port: Number(proxy.port), noDelay: true });
  const target = `${host.includes(':') ? `[${host}]` : host}:${port}`;
  tunnel.write(
    `CONNECT ${target} HTTP/1.1\r\nproxy-authorization: Basic ${btoa(`${proxy.username}:${proxy.password}`)}\r\n${MOCK_ONLY_HEADER}: 1\r\n\r\n`,
  );
  const reply = await new Promise<string>((resolve, reject) => {
    const stopped = (cause: unknown): void =>
      reject(new Error(`Cannot connect to ${target}, because "launchpath run" has stopped.`, { cause }));
    tunnel.on('error', stopped).once('close', stopped);
    tunnel.once('data', (chunk) => resolve(String(chunk)));
  });
  const status = Number(reply.split(' ')[1]);
  if (status === 200) return bridgeTo(tunnel);
  tunnel.destroy();
  if (status === NOT_THE_MOCKS) return undefined;
  throw new Error(reply.split('\r\n\r\n')[1]?.trim());
}

/** A socket cannot take over another's connection, so it connects to a port that is joined to the tunnel. */
async function bridgeTo(tunnel: Socket): Promise<number | undefined> {
  const bridge = createServer({ noDelay: true }, (socket) => {
    bridge.close();
    pipeline(socket.unref(), tunnel, socket, () => {});
  });
  tunnel.once('close', () => bridge.close());
  // In a cluster's worker, port 0 would be shared with the other workers unless it is exclusive.
  await once(bridge.listen({ host: '127.0.0.1', port: 0, exclusive: true }), 'listening');
  for (const each of [bridge, tunnel]) each.unref();
  const address = bridge.address();
  if (address === null || typeof address === 'string') throw new Error('The tunnel to the mock was closed.');
  return address.port;
}

/** Reads every form of `connect`'s arguments. `net.connect` passes them on as one array. */
function readArguments(args: unknown[]): { options: Partial<TcpNetConnectOpts>; listener: unknown } {
  const [first, second] = args.flat();
  const listener = args.flat().find((each) => typeof each === 'function');
  if (typeof first === 'object' && first !== null) return { options: first, listener };
  return { options: typeof second === 'string' ? { port: Number(first), host: second } : {}, listener };
}

function redirectSockets(proxy: URL): void {
  const original: unknown = Reflect.get(Socket.prototype, 'connect');
  if (typeof original !== 'function') return;
  Socket.prototype.connect = function (this: Socket, ...args: unknown[]): Socket {
    const { options, listener } = readArguments(args);
    const { host, port } = options;
    if (!host || !port || LOOPBACK.test(host) || Reflect.get(options, 'path'))
      return Reflect.apply(original, this, args);
    // A socket that is connecting holds back what is written to it. A destroyed one may be connected again.
    const isReused = this.destroyed;
    Reflect.set(this, 'connecting', true);
    portToMock(proxy, host, port)
      .then((bridge) => {
        if (this.destroyed && !isReused) return;
        // `tls.connect` still checks the certificate against the name that it was given.
        const redirected = [{ host: '127.0.0.1', port: bridge }, listener];
        Reflect.apply(original, this, bridge === undefined ? args : redirected);
      })
      .catch((error) => (isReused ? this.emit('error', error) : this.destroy(error)));
    return this;
  };
}

const proxy = process.env[PROXY_VARIABLE];
if (proxy) redirectSockets(new URL(proxy));
