import react from '@vitejs/plugin-react';
import { defineConfig, loadEnv } from 'vite';
import { launchpath } from './mock-idp/hosts/vite.ts';
import { portalPolicy } from './scripts/content-security-policy.js';

export default defineConfig(({ mode }) => {
  const authority = loadEnv(mode, import.meta.dirname).VITE_OIDC_AUTHORITY;
  return {
    plugins: [
      react(),
      portalPolicy(authority),
      !authority && launchpath({ config: process.env.LAUNCHPATH_CONFIG, lab: true }),
    ],
    // The mock answers CORS itself, as OneLogin does.
    server: { port: Number(process.env.PORT ?? 3000), strictPort: true, cors: false },
    build: { outDir: 'dist/portal' },
  };
});
