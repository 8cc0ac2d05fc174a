import { defineConfig } from '@playwright/test';
import type { LaunchpathConfig } from 'launchpath/playwright';

const { APP_PORT = '4173', CHROMIUM_PATH } = process.env;
const baseURL = `http://localhost:${APP_PORT}`;
const apps = [{ name: 'My app', oidc: { client_id: 'my-app', redirect_uris: [`${baseURL}/`] } }];

export default defineConfig<LaunchpathConfig>({
  fullyParallel: true,
  use: {
    baseURL,
    launchOptions: { executablePath: CHROMIUM_PATH },
    // For an app that is built for a real tenant, the domain is onelogin.com.
    launchpathOptions: { config: { version: 1, domain: 'onelogin.test', tenants: { acme: { apps } } } },
  },
  webServer: {
    command: `npx vite build && npx vite preview --port ${APP_PORT} --strictPort`,
    port: Number(APP_PORT),
  },
});
