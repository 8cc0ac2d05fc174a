// Serves dist/site/ at the URL that it is given.
import { BUILT_SITE, startStaticHost } from './static-host.js';

const { pathname, port } = new URL(process.argv[2]);
await startStaticHost({ sites: { [pathname]: BUILT_SITE }, port: Number(port) });
