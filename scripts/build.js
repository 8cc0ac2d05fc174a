// Builds the portal, the Node entries, their types, the audit report's script and the static site into dist/.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { emitDeclarations } from './declarations.js';

const ENTRIES = {
  index: 'mock-idp/hosts/index.ts',
  vite: 'mock-idp/hosts/vite.ts',
  playwright: 'mock-idp/hosts/playwright/index.ts',
};
// Each of the next three settings pays in the benchmark's start with no keys, by 5 to 10% of the main thread's time.
// Short, ASCII text is quicker to read. Functions and classes keep their names, for stack traces.
const minify = {
  mangle: { keepNames: true },
  compress: false,
  codegen: { removeWhitespace: true, asciiOnly: true },
};
// This build of the YAML library is made of ES modules, so the parts that are not used can be left out.
const resolve = {
  alias: { yaml: fileURLToPath(new URL('browser/index.js', import.meta.resolve('yaml/package.json'))) },
};
// A server starts from these three files instead of two dozen. Each also takes in what its modules import.
const groups = [
  // `serve` starts its first key with this alone.
  { name: 'start', priority: 2, test: /cli[\\/]serve\.ts$/ },
  // A Playwright worker needs this, and not the server.
  {
    name: 'shared',
    priority: 1,
    test: /node_modules[\\/]zod[\\/]|(control[\\/]client|[\\/](catalogue|exposure|fetch-json|package-files|sandbox-choice)|directory[\\/]hosts)\.ts$/,
  },
  { name: 'server', test: /node[\\/]server\.ts$/ },
];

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
  resolve,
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
      output: { minify, codeSplitting: { groups } },
    },
  },
});

// This copy is for loaders that cannot `require` an ES module, such as Jest. Node itself takes dist/node/.
await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  resolve,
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
