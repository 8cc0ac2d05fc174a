// The built mock beside its peers. `npm run bench -- rounds ready` runs some parts only.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { startAuditStage, timeAudit } from './audit.js';
import { runRounds } from './client.js';
import { launchpath, others } from './contenders.js';
import { start, startSignedIn } from './servers.js';

/** @import { Contender } from './contenders.js' */

const TURNS = 7;
const ROUNDS_A_TURN = 2000;

const folder = mkdtempSync(join(tmpdir(), 'launchpath-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
const { oidcProvider, mockServer, floor } = others(folder);
const field = [launchpath(folder), oidcProvider, mockServer, floor];

/**
 * Measures each in turn, starting with another each time, and prints and gives the medians. The first turn warms up.
 * @type {(names: string[], measure: (index: number) => Promise<number>) => Promise<number[]>}
 */
async function interleave(names, measure) {
  /** @type {number[][]} */
  const samples = names.map(() => []);
  for (let turn = 0; turn <= TURNS; turn++) {
    for (const place of names.keys()) {
      const index = (turn + place) % names.length;
      const value = await measure(index);
      if (turn > 0) samples[index]?.push(value);
    }
  }
  return samples.map((values, index) => {
    const sorted = values.map(Math.round).sort((one, other) => one - other);
    const median = sorted[TURNS >> 1] ?? NaN;
    print(names[index] ?? '', `${median}  (${sorted[0]} to ${sorted.at(-1)})`);
    return median;
  });
}

/** @type {(contenders: Contender[]) => Promise<number[]>} */
async function rates(contenders) {
  const servers = await Promise.all(contenders.map(startSignedIn));
  const medians = await interleave(namesOf(contenders), async (index) =>
    servers[index] ? runRounds(servers[index], ROUNDS_A_TURN) : NaN,
  );
  await Promise.all(servers.map((server) => server.stop()));
  return medians;
}

/** @type {(contenders: Contender[]) => string[]} */
const namesOf = (contenders) => contenders.map(({ name }) => name);
/** @type {(label: string, value: string) => void} */
const print = (label, value) => console.log(`  ${label.padEnd(30)}${value}`);
/** @type {(label: string, ratio: number, target: string) => void} */
const printRatio = (label, ratio, target) => print(label, `${ratio.toFixed(2)}  (target: ${target})`);

/** @type {Record<string, () => Promise<void>>} */
const PARTS = {
  async rounds() {
    console.log('Rounds a second');
    const [own = NaN, ...rest] = await rates(field);
    printRatio('to the faster peer', own / Math.max(...rest.slice(0, 2)), 'at least 1.5');
  },

  async ready() {
    console.log('Milliseconds until ready, with stored keys');
    const [own = NaN, ...rest] = await interleave(namesOf(field), async (index) => {
      const server = field[index] && (await start(field[index]));
      await server?.stop();
      return server?.readyMs ?? NaN;
    });
    printRatio('to the quicker peer', own / Math.min(...rest.slice(0, 2)), 'at most 1');
  },

  async size() {
    console.log('Rounds a second, by the size of the world');
    const [small = NaN, large = NaN] = await rates(
      [100, 1000].map((apps) => ({
        ...launchpath(folder, { users: apps * 10, apps }),
        name: `${apps * 10} users, ${apps} apps`,
      })),
    );
    printRatio('time of a round, to a tenth', small / large, 'at most 1.2');
  },

  async memory() {
    console.log('Resident megabytes');
    const server = await startSignedIn(launchpath(folder));
    await runRounds(server, 10_000);
    const early = server.megabytes();
    print('after 10,000 rounds', early.toFixed(0));
    await runRounds(server, 90_000);
    const late = server.megabytes();
    print('after 100,000 rounds', late.toFixed(0));
    printRatio('late to early', late / early, 'at most 1.5');
    await server.stop();
  },

  async audit() {
    console.log('Milliseconds to audit a small server app');
    const stage = await startAuditStage(folder);
    const medians = await interleave(['OIDC', 'SAML'], (index) => timeAudit(stage, index ? 'SAML' : 'OIDC'));
    await stage.close();
    printRatio('the slower, to 15 seconds', Math.max(...medians) / 15_000, 'under 1');
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}"; expected ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
console.log(
  `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}. Medians of ${TURNS} turns.`,
);
for (const name of wanted) await PARTS[name]?.();
