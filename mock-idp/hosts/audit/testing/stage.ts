// One mock, and one port on which each test puts the app that it audits.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type OidcAppOptions, oidcApp, oidcEntry } from './oidc-app.ts';
import { type SamlAppOptions, samlApp, samlEntry } from './saml-app.ts';
import { SIGNED_IN } from './app-frame.ts';

/** The caller brings `startServer`, since the tests use the source and the benchmark uses the build. */
export async function startStage(startServer, state: string) {
  let app;
  const server = createServer((request, response) => app(request, response)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const appUrl = `http://127.0.0.1:${server.address().port}`;
  const hub = {
    users: [{ username: 'ada', email: 'ada@example.test' }],
    apps: [oidcEntry(appUrl), samlEntry(appUrl)],
  };
  const mock = await startServer({ port: 0, state, config: { tenants: { hub } } });
  return {
    /** The audit's options for whichever app is being served. */
    target: { startUrl: `${appUrl}/private`, expect: SIGNED_IN, url: mock.url },
    serveOidc: async (options?: OidcAppOptions) =>
      void (app = await oidcApp(appUrl, mock.tenants.hub, options)),
    serveSaml: async (options?: SamlAppOptions) =>
      void (app = await samlApp(appUrl, mock.tenants.hub, options)),
    async close() {
      server.close().closeAllConnections();
      await mock.close();
    },
  };
}
