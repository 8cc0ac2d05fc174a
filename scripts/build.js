// Builds the portal, the Node entries, their types, the audit report's script and the static site into dist/.
import { rmSync } from 'node:fs';
import { build } from 'vite';
import { emitDeclarations } from './declarations.js';

const ENTRIES = {
  index: 'mock-idp/hosts/index.ts',
  vite: 'mock-idp/hosts/vite.ts',
  playwright: 'mock-idp/hosts/playwright/index.ts',
};
// Short, ASCII text is quicker to read at start. Every name is kept for stack traces.
const minify = { mangle: false, compress: false, codegen: { removeWhitespace: true, asciiOnly: true } };

// dist/site/ is left to its own build, which `npm pack` does not run.
for (const part of ['node', 'cjs', 'portal', 'report', 'types'])
  rmSync(`dist/${part}`, { recursive: true, force: true });

// The package's portal signs in to the mock, whatever provider this checkout's .env names.
process.env.VITE_OIDC_AUTHORITY = '';
process.env.VITE_OIDC_CLIENT_ID = '';
// A relative base lets one build serve under any path.
await build({ base: './', logLevel: 'warn', build: { license: { fileName: 'licenses.md' } } });

await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  // xmldom stays outside so that xml-crypto and `#parsers` share one copy.
  ssr: { noExternal: true, external: ['msw', 'vite', '@playwright/test', '@xmldom/xmldom'] },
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
      output: { minify },
    },
  },
});

// This copy is for loaders that cannot `require` an ES module, such as Jest. Node itself takes dist/node/.
await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  // MSW is bundled, because its own CommonJS files require ES modules.
  ssr: { noExternal: true, external: ['vite', '@playwright/test', '@xmldom/xmldom'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/cjs',
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      input: ENTRIES,
      // Node runs hooks in dist/node/hook-worker.js, so this copy never loads the engine, which is 900 kB.
      external: (id, importer) => id === './execute.js' && Boolean(importer?.endsWith('/in-thread.ts')),
      output: {
        format: 'cjs',
        exports: 'named',
        entryFileNames: '[name].cjs',
        chunkFileNames: 'assets/[name]-[hash].cjs',
        // Jest refuses `import()` unless Node has a flag.
        dynamicImportInCjs: false,
        minify,
      },
    },
  },
});

// `launchpath run` loads this with `--require`, which takes CommonJS and also reaches worker threads.
await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  build: {
    ssr: 'mock-idp/hosts/proxy/node-preload.ts',
    target: 'node16',
    outDir: 'dist/node',
    emptyOutDir: false,
    rolldownOptions: { output: { format: 'cjs', entryFileNames: 'preload.cjs' } },
  },
});

await import('./build-report.js');

emitDeclarations(Object.values(ENTRIES));

// The package does not hold the static site.
if (process.env.npm_lifecycle_event !== 'prepare') await import('./build-site.js');
