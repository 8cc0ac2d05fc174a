// Builds the portal and the Node entries into dist/.
import { rmSync } from 'node:fs';
import { build } from 'vite';

rmSync('dist', { recursive: true, force: true });

// The package's portal signs in to the mock, whatever provider this checkout's .env names.
process.env.VITE_OIDC_AUTHORITY = '';
process.env.VITE_OIDC_CLIENT_ID = '';
await build({ logLevel: 'warn', build: { license: { fileName: 'licenses.md' } } });

await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  ssr: { noExternal: true, external: ['msw', 'vite', '@playwright/test'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/node',
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      input: { cli: 'mock-idp/hosts/cli/main.ts', 'hook-worker': 'mock-idp/hosts/node/hook-worker.js' },
      // reflect-metadata has to run before @peculiar/x509, whichever chunks they land in.
      output: { strictExecutionOrder: true },
    },
  },
});
