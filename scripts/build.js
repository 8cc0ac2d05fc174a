// Builds the portal, the Node entries and their types into dist/.
import { rmSync } from 'node:fs';
import { build } from 'vite';
import { emitDeclarations } from './declarations.js';

const ENTRIES = {
  index: 'mock-idp/hosts/index.ts',
  vite: 'mock-idp/hosts/vite.ts',
  playwright: 'mock-idp/hosts/playwright/index.ts',
};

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
      input: {
        ...ENTRIES,
        cli: 'mock-idp/hosts/cli/main.ts',
        'hook-worker': 'mock-idp/hosts/node/hook-worker.js',
      },
      // reflect-metadata has to run before @peculiar/x509, whichever chunks they land in.
      output: { strictExecutionOrder: true },
    },
  },
});

emitDeclarations(Object.values(ENTRIES));
