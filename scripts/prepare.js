import { existsSync } from 'node:fs';

// `npx launchpath` in a checkout links it, and so runs `prepare`. The checkout needs no second build.
const runsBuiltCheckout = process.env.npm_command === 'exec' && existsSync('dist/node/cli.js');

// npm runs `prepare` when it packs the package, for `npm pack` and for a git dependency alike, and needs no
// approval for that. It also runs it after `npm ci` in a checkout, where a build would only cost time.
// It sets this variable in the first case alone.
if (process.env.npm_package_resolved && !runsBuiltCheckout) {
  await import('./install.js');
  await import('./build.js');
}
