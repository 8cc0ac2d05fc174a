// `#parsers` in Node. A config is read synchronously, so `require` is what can load these at first use.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const xmldom = (): typeof import('@xmldom/xmldom') => require('@xmldom/xmldom');
export const papaparse = (): typeof import('papaparse') => require('papaparse');
