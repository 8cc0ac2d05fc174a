import { defineConfig } from '@playwright/test';
import type { LaunchpathConfig } from 'launchpath/playwright';

const { LAUNCHPATH_URL = 'http://localhost:3000', APP_PORT = '8080', CHROMIUM_PATH } = process.env;
const baseURL = `http://localhost:${APP_PORT}`;
const oidc = { client_id: 'my-app', client_secret: 'secret', redirect_uris: [`${baseURL}/callback`] };
const scim = { url: `${baseURL}/scim/v2`, token: 'scim-token' };

export default defineConfig<LaunchpathConfig>({
  fullyParallel: true,
  use: {
    baseURL,
    launchOptions: { executablePath: CHROMIUM_PATH },
    launchpathOptions: {
      config: { version: 1, tenants: { acme: { apps: [{ name: 'My app', oidc, scim }] } } },
    },
  },
  webServer: {
    command: 'node app.js',
    port: Number(APP_PORT),
    env: {
      PORT: APP_PORT,
      OIDC_ISSUER: `${LAUNCHPATH_URL}/idp/acme/oidc/2`,
      OIDC_CLIENT_ID: oidc.client_id,
      OIDC_CLIENT_SECRET: oidc.client_secret,
      SCIM_TOKEN: scim.token,
    },
  },
});
