import { once } from 'node:events';
import type { Server } from 'node:http';
import { codeOf } from '../error-code.ts';

export interface Listening {
  port: number;
  close(): Promise<void>;
}

/** `localhost` means both loopback addresses, since clients disagree on which one it names. */
export async function listen(makeServer: () => Server, host: string, port: number): Promise<Listening> {
  const first = await bind(makeServer(), host === 'localhost' ? '127.0.0.1' : host, port).catch(
    explain(host, port),
  );
  const address = first.address();
  const bound = typeof address === 'object' && address ? address.port : port;
  if (host !== 'localhost') return { port: bound, close: () => closeAll([first]) };
  try {
    const second = await bind(makeServer(), '::1', bound);
    return { port: bound, close: () => closeAll([first, second]) };
  } catch (error) {
    // A machine without IPv6 is fine. A taken port is not, because the other program would get some requests.
    if (codeOf(error) !== 'EADDRINUSE') return { port: bound, close: () => closeAll([first]) };
    await closeAll([first]);
    return port === 0 ? listen(makeServer, host, 0) : explain(host, port)(error);
  }
}

async function bind(server: Server, host: string, port: number): Promise<Server> {
  await once(server.listen(port, host), 'listening');
  return server;
}

async function closeAll(servers: Server[]): Promise<void> {
  await Promise.all(
    servers.map((server) => {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      return closed;
    }),
  );
}

function explain(host: string, port: number): (error: unknown) => never {
  return (error) => {
    const message =
      codeOf(error) === 'EADDRINUSE'
        ? `Port ${port} is in use on ${host}. Stop the program that has it, or choose another with --port.`
        : `Cannot listen on ${host}, port ${port} (${codeOf(error)}). Check --host and --port.`;
    throw new Error(message, { cause: error });
  };
}
