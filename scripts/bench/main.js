// The built mock beside its peers. `npm run bench -- cold rounds` runs some parts only.
import { generateKeyPairSync, sign } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { startAuditStage, timeAudit } from './audit.js';
import { runRounds } from './client.js';
import { floor, hubAndSpoke, launchpath, peers } from './contenders.js';
import { timeEmptyTest } from './fixture.js';
import { interleave, median, printRatio, printTitle, printValue } from './measure.js';
import { packageBytes } from './package-size.js';
import { compareSaml } from './saml.js';
import { startSignedIn, timeFirstToken } from './servers.js';

const folder = mkdtempSync(join(tmpdir(), 'launchpath-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

/** @type {(contenders: import('./contenders.js').Contender[]) => Promise<number[]>} */
async function rates(contenders) {
  const servers = await Promise.all(contenders.map(startSignedIn));
  const medians = await interleave(servers, 7, (server) => runRounds(server, 1500));
  await Promise.all(servers.map((server) => server.stop()));
  return medians;
}

/** @type {Record<string, () => Promise<void>>} */
const PARTS = {
  async cold() {
    printTitle('Milliseconds from a start with no keys to the first ID token');
    const field = [launchpath(folder), ...peers, floor, hubAndSpoke(folder)];
    // The time to make an RSA key varies severalfold, so a steady median takes many turns.
    const [own = NaN, ...rest] = await interleave(field, 51, timeFirstToken);
    printRatio('Launchpath to the quicker peer', own / Math.min(...rest.slice(0, peers.length)), 'most', 0.9);
  },

  async rounds() {
    printTitle('OIDC rounds a second');
    const [own = NaN, most = NaN, ...rest] = await rates([launchpath(folder), floor, ...peers]);
    printRatio('Launchpath to the floor', own / most, 'least', 0.8);
    printRatio('Launchpath to the faster peer', own / Math.max(...rest), 'least', 1.25);
  },

  saml: () => compareSaml(folder),

  async world() {
    printTitle('OIDC rounds a second, by the size of the world');
    const [small = NaN, large = NaN] = await rates(
      [100, 1000].map((apps) => ({
        ...launchpath(folder, { users: apps * 10, apps }),
        name: `${apps * 10} users and ${apps} apps`,
      })),
    );
    printRatio('Time of a round, large to small', small / large, 'most', 1.2);
  },

  async memory() {
    printTitle('Resident MB');
    const server = await startSignedIn(launchpath(folder));
    // One reading depends on when garbage was last collected, so a figure is the median of five.
    const read = () => runRounds(server, 5000).then(server.megabytes);
    const [early = NaN] = await interleave([{ name: 'After 10,000 to 30,000 rounds' }], 5, read);
    await runRounds(server, 40_000);
    const [late = NaN] = await interleave([{ name: 'After 80,000 to 100,000 rounds' }], 5, read);
    printRatio('Late to early', late / early, 'most', 1.2);
    await server.stop();
  },

  async fixture() {
    printTitle('Milliseconds for an empty Playwright test with a page');
    const field = [{ name: '@playwright/test' }, { name: 'launchpath/playwright' }];
    const [plain = NaN, own = NaN] = await interleave(field, 3, ({ name }) => timeEmptyTest(name, folder));
    printValue('Added by the fixture', own - plain);
  },

  async package() {
    printTitle('MB of the package');
    const { packed, own, dependencies } = packageBytes();
    printValue('Packed', packed / 1e6);
    printValue('Installed, alone', own / 1e6);
    const all = dependencies.reduce((sum, bytes) => sum + bytes, own);
    printValue(`Installed, with its ${dependencies.length} dependencies`, all / 1e6);
  },

  async audit() {
    printTitle('Seconds to audit a small server app');
    const stage = await startAuditStage(folder);
    const medians = await interleave(
      [{ name: 'OIDC' }, { name: 'SAML' }],
      3,
      async ({ name }) => (await timeAudit(stage, name)) / 1000,
    );
    await stage.close();
    printRatio('The slower, to 15 seconds', Math.max(...medians) / 15, 'most', 1);
  },
};

/** @type {() => number} */
function signatureMs() {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const times = Array.from({ length: 501 }, () => {
    const began = performance.now();
    sign('sha256', Buffer.from('content'), privateKey);
    return performance.now() - began;
  });
  return median(times);
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}"; expected ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
console.log(`Node ${process.versions.node}, on ${availableParallelism()} cores of ${cpus()[0]?.model}.`);
for (const name of wanted) {
  // A shared machine can change its speed between one part and the next.
  console.log(`\nOne RS256 signature takes ${signatureMs().toFixed(2)} ms.`);
  await PARTS[name]?.();
}
