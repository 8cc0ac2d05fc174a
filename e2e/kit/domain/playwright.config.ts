import { defineConfig } from '@playwright/test';
import type { LaunchpathConfig } from 'launchpath/playwright';

// The project that domain.spec.ts runs.
export default defineConfig<LaunchpathConfig>({
  testMatch: '*.nested.ts',
  use: {
    launchOptions: {
      executablePath: process.env.CHROMIUM_PATH,
      args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'],
    },
    launchpathOptions: { config: 'launchpath.yaml' },
    proxy: { server: process.env.OWN_PROXY!, username: 'from-config', password: 'secret' },
  },
});
