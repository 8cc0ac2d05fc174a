import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { exportJWK, generateKeyPair } from 'jose';
import Provider, { type Configuration } from 'oidc-provider';
import { preview } from 'vite';
import { freePort } from '../../scripts/free-port.js';

const CLIENT_ID = 'another-client';

/** Starts the oidc-provider package, and a production build of the portal that is pointed at it. */
export async function startPortalWithOtherProvider() {
  const port = await freePort();
  const portalUrl = `http://localhost:${port}`;
  const provider = await startProvider(portalUrl);
  const outDir = await mkdtemp(join(tmpdir(), 'launchpath-portal-'));
  await promisify(execFile)(
    process.execPath,
    ['node_modules/vite/bin/vite.js', 'build', '--outDir', outDir],
    {
      env: { ...process.env, VITE_OIDC_AUTHORITY: provider.issuer, VITE_OIDC_CLIENT_ID: CLIENT_ID },
    },
  );
  const portal = await preview({ configFile: false, build: { outDir }, preview: { port, strictPort: true } });

  async function close() {
    await Promise.all([portal.close(), provider.close()]);
    await rm(outDir, { recursive: true });
  }
  return { portalUrl, issuer: provider.issuer, close };
}

async function startProvider(portalUrl: string) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const provider = new Provider(issuer, await providerSettings(portalUrl));
  provider.use(async (context, next) => {
    await next();
    // Its built-in pages import a web font.
    if (typeof context.body === 'string') context.body = context.body.replace(/@import url\([^)]*\);/g, '');
  });
  server.on('request', provider.callback());

  function close() {
    server.close().closeAllConnections();
    return once(server, 'close');
  }
  return { issuer, close };
}

async function providerSettings(portalUrl: string): Promise<Configuration> {
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  return {
    clients: [
      {
        client_id: CLIENT_ID,
        token_endpoint_auth_method: 'none',
        // Only a native client may have a plain http redirect URI together with the implicit flow.
        application_type: 'native',
        redirect_uris: [`${portalUrl}/auth`],
        post_logout_redirect_uris: [`${portalUrl}/`],
        response_types: ['code', 'id_token token'],
        grant_types: ['authorization_code', 'implicit', 'refresh_token'],
      },
    ],
    responseTypes: ['code', 'id_token token'],
    jwks: { keys: [await exportJWK(privateKey)] },
    claims: {
      openid: ['sub'],
      email: ['email'],
      profile: ['preferred_username', 'company', 'department', 'title'],
    },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: () => ({
        sub,
        preferred_username: `${sub}.name`,
        company: 'Umbrella',
        department: 'Research',
        title: 'Chemist',
      }),
    }),
    issueRefreshToken: () => true,
    clientBasedCORS: (_context, origin) => origin === portalUrl,
    ttl: {
      AccessToken: 3600,
      IdToken: 3600,
      RefreshToken: 86400,
      Interaction: 600,
      Session: 86400,
      Grant: 86400,
    },
  };
}
