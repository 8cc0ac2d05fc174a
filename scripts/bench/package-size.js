// What an install puts on disk. The dependencies are the checkout's own copies, so no network is needed.
import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** @type {(folder: string) => number} */
const bytesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .map((entry) =>
      entry.isDirectory() ? bytesIn(join(folder, entry.name)) : statSync(join(folder, entry.name)).size,
    )
    .reduce((sum, bytes) => sum + bytes, 0);

/** @type {() => { packed: number, own: number, dependencies: number[] }} */
export function packageBytes() {
  const [{ size, unpackedSize }] = JSON.parse(
    String(execSync('npm pack --dry-run --json --ignore-scripts', { stdio: 'pipe' })),
  );
  /** @type {{ packages: Record<string, { dev?: boolean, devOptional?: boolean }> }} */
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const needed = Object.entries(packages).filter(
    ([path, { dev, devOptional }]) => path && !dev && !devOptional,
  );
  return { packed: size, own: unpackedSize, dependencies: needed.map(([path]) => bytesIn(path)) };
}
