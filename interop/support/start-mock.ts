// Starts the one mock that every test uses: the built package, with the demo world and each real app.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from 'launchpath';
import type { TestProject } from 'vitest/node';
import { parse, stringify } from 'yaml';
import { freePort } from '../../scripts/free-port.js';

const APPS = ['mod-auth-openidc', 'mod-auth-mellon', 'ruby-saml', 'auth-js', 'passport-saml'] as const;
export type AppName = (typeof APPS)[number];

declare module 'vitest' {
  interface ProvidedContext {
    mockUrl: string;
    /** The hub's base URL. */
    tenantUrl: string;
    ports: Record<string, number>;
    /** A temporary folder, which Apache's unprivileged user can read. */
    folder: string;
  }
}

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');

/** Makes sp.key, sp.cert and sp.xml. Mellon's script names its files after the entity id. */
function createMellonMetadata(folder: string, port: number) {
  execFileSync(
    '/usr/sbin/mellon_create_metadata',
    ['urn:example:mellon', `http://localhost:${port}/mellon`],
    {
      cwd: folder,
    },
  );
  for (const type of ['key', 'cert', 'xml']) {
    renameSync(join(folder, `urn_example_mellon.${type}`), join(folder, `sp.${type}`));
  }
}

export default async function startMock({ provide }: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'launchpath-interop-'));
  chmodSync(folder, 0o755);
  const free = new Set<number>();
  while (free.size <= APPS.length) free.add(await freePort());
  const [port, ...appPorts] = free;
  const ports = Object.fromEntries(APPS.map((name, index) => [name, appPorts[index]]));
  createMellonMetadata(folder, ports['mod-auth-mellon']);

  const world = parse(read('../../mock-idp/config/demo-world.yaml'));
  for (const name of APPS) {
    const entry = read(`../${name}/app.yaml`).replaceAll('localhost:8080', `localhost:${ports[name]}`);
    world.tenants.hub.apps.push(...parse(entry));
  }
  const config = join(folder, 'launchpath.yaml');
  writeFileSync(config, stringify(world));
  const server = await startServer({ port, config, state: join(folder, 'state'), log: console.error });

  provide('mockUrl', server.url);
  provide('tenantUrl', server.tenants.hub);
  provide('ports', ports);
  provide('folder', folder);
  return async () => {
    await server.close();
    rmSync(folder, { recursive: true });
  };
}
