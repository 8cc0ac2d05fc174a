// Makes dist/site/ of the built portal, the mock's service worker and a start page that joins them.
import { createHash } from 'node:crypto';
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'vite';
import { withPolicy } from './content-security-policy.js';

const SITE = 'dist/site';
const STAND_INS = resolve('mock-idp/hosts/service-worker/node-stand-ins.ts');
const XML_CRYPTO = /node_modules[\\/]xml-crypto[\\/].*\.js$/;

/** @type {(file: string) => string} */
const read = (file) => readFileSync(file, 'utf8');

/**
 * Only xml-crypto gets the stand-ins: other libraries take a `Buffer` as a sign that they run in Node.
 * @type {import('vite').Plugin}
 */
const xmlCryptoInBrowser = {
  name: 'xml-crypto-in-browser',
  enforce: 'pre',
  transform: {
    filter: { id: XML_CRYPTO },
    handler(code) {
      const standIns = `require(${JSON.stringify(STAND_INS)})`;
      return code
        .replace('"use strict";', () => `"use strict"; const { Buffer } = ${standIns};`)
        .replace(/require\("(crypto|util)"\)/g, () => standIns);
    },
  },
};

/**
 * One classic script: a service worker has no dynamic import, and the start page can name no file.
 * @type {(entry: string) => Promise<{ code: string, licenses: string }>}
 */
async function bundle(entry) {
  const result = await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [xmlCryptoInBrowser],
    define: { 'import.meta.url': 'self.location.href', 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      lib: { entry, formats: ['iife'], name: 'launchpath' },
      license: { fileName: 'licenses.md' },
      rolldownOptions: { output: { strictExecutionOrder: true } },
    },
  });
  const files = [result].flat().flatMap((each) => ('output' in each ? each.output : []));
  return {
    code: files.map((file) => (file.type === 'chunk' ? file.code : '')).join(''),
    licenses: files.map((file) => (file.type === 'asset' ? file.source : '')).join(''),
  };
}

/** @type {(script: string) => string} */
function startPage(script) {
  const icon = `data:image/svg+xml,${encodeURIComponent(read('public/favicon.svg').trim())}`;
  const head = `<link rel="icon" href="${icon}" /><style id="start-styles">${read('src/app/styles.css')}</style>`;
  return read('src/site/start-page.html')
    .replace('<!-- inline: icon and styles -->', () => head)
    .replace('<!-- inline: script -->', () => `<script type="module">${script}</script>`);
}

/** @type {(worker: string) => object} */
function manifest(worker) {
  const portal = read('dist/portal/index.html');
  /** @type {(pattern: RegExp) => (string | undefined)[]} */
  const paths = (pattern) => [...portal.matchAll(pattern)].map(([, path]) => path);
  return {
    worker: `worker.js?v=${createHash('sha256').update(worker).digest('hex').slice(0, 16)}`,
    script: paths(/<script [^>]*src="\.\/([^"]+)"/g)[0],
    styles: paths(/<link rel="stylesheet"[^>]*href="\.\/([^"]+)"/g),
  };
}

const worker = await bundle('mock-idp/hosts/service-worker/worker.ts');
const page = withPolicy(startPage((await bundle('src/site/main.ts')).code));

rmSync(SITE, { recursive: true, force: true });
cpSync('dist/portal', SITE, { recursive: true });
writeFileSync(`${SITE}/worker.js`, worker.code);
writeFileSync(`${SITE}/launchpath-site.json`, JSON.stringify(manifest(worker.code), null, 2));
writeFileSync(`${SITE}/index.html`, page);
writeFileSync(`${SITE}/404.html`, page);
// Has GitHub Pages serve the files as they are.
writeFileSync(`${SITE}/.nojekyll`, '');
appendFileSync(
  `${SITE}/licenses.md`,
  `\n${worker.licenses.replace('# Licenses', '# Licenses of worker.js')}`,
);
