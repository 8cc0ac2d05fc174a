import { notRunning } from './start-mock.ts';

const KEY = 'launchpath.reloads';
const MAX_RELOADS = 3;
const IN_A_ROW_MS = 30_000;

/** Asks for this URL again, now that the worker can answer it. Throws after too many reloads in a row. */
export function reloadThroughWorker(): void {
  const [url, time, count] = (sessionStorage.getItem(KEY) ?? '').split(' ');
  const before = url === location.href && Date.now() - Number(time) < IN_A_ROW_MS ? Number(count) : 0;
  if (before >= MAX_RELOADS) {
    sessionStorage.removeItem(KEY);
    throw notRunning(`This page was reloaded ${before} times, and the worker did not serve it.`);
  }
  sessionStorage.setItem(KEY, `${location.href} ${Date.now()} ${before + 1}`);
  location.reload();
}
