// A strict SCIM server on loopback, built on scimmy, that records what arrives on the wire.
import type { AddressInfo } from 'node:net';
import express, { type Request, type Response } from 'express';
import SCIMMY from 'scimmy';
import SCIMMYRouters from 'scimmy-routers';
import { onTestFinished } from 'vitest';

export const TOKEN = 'scim-token-4f9a1c';

type Entry = { id: string } & Record<string, unknown>;
type Store = Record<'users' | 'groups', Map<string, Entry>> & { count: number };

export interface Received {
  method: string;
  url: string;
  headers: Request['headers'];
  body: Record<string, unknown> | undefined;
}

/** Answers a call in the server's place, or passes it on with `next`. */
export type Intercept = (request: Request, response: Response, next: () => void) => unknown;

function declare(type: typeof SCIMMY.Resources.User, kind: 'users' | 'groups', unique: string): void {
  const missing = (id?: string) => new SCIMMY.Types.Error(404, '', `No resource ${id}`);
  SCIMMY.Resources.declare(type)
    .ingress((resource, instance, store: Store) => {
      const data = JSON.parse(JSON.stringify(instance));
      if (resource.id && !store[kind].has(resource.id)) throw missing(resource.id);
      const id = resource.id ?? `${kind[0]}${++store.count}`;
      if ([...store[kind].values()].some((each) => each.id !== id && each[unique] === data[unique]))
        throw new SCIMMY.Types.Error(409, 'uniqueness', `${data[unique]} is taken`);
      store[kind].set(id, { ...data, id });
      return { ...data, id };
    })
    .egress((resource, store: Store) => {
      const all = JSON.parse(JSON.stringify([...store[kind].values()]));
      if (!resource.id) return resource.filter?.match(all) ?? all;
      if (!store[kind].has(resource.id)) throw missing(resource.id);
      return all.find(({ id }: Entry) => id === resource.id);
    })
    .degress((resource, store: Store) => {
      if (!store[kind].delete(resource.id ?? '')) throw missing(resource.id);
    });
}

declare(SCIMMY.Resources.User, 'users', 'userName');
declare(SCIMMY.Resources.Group as unknown as typeof SCIMMY.Resources.User, 'groups', 'displayName');

export async function scimServer() {
  const store: Store = { users: new Map(), groups: new Map(), count: 0 };
  const received: Received[] = [];
  let intercept: Intercept | undefined;
  const app = express();
  app.use('/scim', express.json({ type: () => true }), (request, response, next) => {
    const { method, url, headers, body } = request;
    received.push({ method, url, headers, body: structuredClone(body) });
    // scimmy-routers writes numbers into the query, which Express 5 parses afresh at each use.
    Object.defineProperty(request, 'query', { value: request.query, writable: true });
    if (intercept) intercept(request, response, next);
    else next();
  });
  const handler = (request: Request): string => {
    if (request.header('authorization') !== `Bearer ${TOKEN}`) throw new Error('Wrong token');
    return 'client';
  };
  app.use('/scim', new SCIMMYRouters({ type: 'bearer', handler, context: () => store }));
  const server = app.listen(0, '127.0.0.1');
  await new Promise((resolve) => server.once('listening', resolve));
  const close = (): void => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(close);
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/scim`,
    ...store,
    received,
    close,
    intercept: (next?: Intercept) => void (intercept = next),
    /** The calls since this was last asked. */
    calls: () => received.splice(0).map(({ method, url }) => `${method} ${url}`),
  };
}
