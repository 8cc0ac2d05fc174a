// One run of Playwright, whose tests take their `test` from the given package.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '../free-port.js';
import { median } from './measure.js';

/**
 * The median milliseconds from the start of one test to the start of the next, which covers all setup and teardown.
 * @type {(from: string, folder: string) => Promise<number>}
 */
export async function timeEmptyTest(from, folder) {
  const env = {
    ...process.env,
    BENCH_TEST_FROM: from,
    BENCH_PORT: String(await freePort()),
    BENCH_OUTPUT: join(folder, 'playwright'),
  };
  const config = join(import.meta.dirname, 'fixture');
  const args = ['node_modules/@playwright/test/cli.js', 'test', '--config', config, '--reporter=json'];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env });
  /** @type {import('@playwright/test/reporter').JSONReport} */
  const { suites } = JSON.parse(stdout);
  const results = suites.flatMap(({ specs }) => specs).flatMap(({ tests }) => tests[0]?.results ?? []);
  const starts = results.map(({ startTime }) => Date.parse(startTime));
  return median(starts.slice(1).map((start, index) => start - (starts[index] ?? NaN)));
}
