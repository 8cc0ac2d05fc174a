// Timers for work that a sandbox has put off. None keeps the process alive, or outlives its sandbox or the mock.
import type { Runtime } from '../runtime.ts';
import type { Sandbox } from '../sandbox/sandbox.ts';

type Cancel = () => void;

const timersOf = new WeakMap<Runtime['sandboxes'], Map<Cancel, Sandbox>>();

export function startTimer(
  runtime: Runtime,
  sandbox: Sandbox,
  milliseconds: number,
  run: () => void,
): Cancel {
  if (runtime.closing.isClosed) return () => undefined;
  const timers = timersOf.get(runtime.sandboxes) ?? new Map<Cancel, Sandbox>();
  timersOf.set(runtime.sandboxes, timers);
  const timer = setTimeout(() => {
    cancel();
    run();
  }, milliseconds);
  // In a browser, a timer is only a number.
  if (typeof timer === 'object') timer.unref();
  const forget = runtime.closing.onClose(cancel);
  timers.set(cancel, sandbox);
  return cancel;

  function cancel(): void {
    clearTimeout(timer);
    forget();
    timers.delete(cancel);
  }
}

/** Cancels the timers of the sandboxes that have been reset or deleted. */
export function cancelOrphanedTimers({ sandboxes }: Runtime): void {
  for (const [cancel, sandbox] of timersOf.get(sandboxes) ?? [])
    if (sandboxes.get(sandbox.id) !== sandbox) cancel();
}
