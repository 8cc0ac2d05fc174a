import { once } from '../../../core/once.ts';
import { messageOf } from '../../../formats/refusal.ts';
import { engineFailure } from './limits.js';
import type { HookLog, HookRunner } from './types.ts';

const loadEngine = once(() => import('./execute.js'));

/** Runs a hook on hosts that have no threads. The mock answers no other request while the hook computes. */
export const runHookInThread: HookRunner = async (job) => {
  const logs: HookLog[] = [];
  try {
    const { execute } = await loadEngine();
    return { ...(await execute(job, (event) => event.kind === 'log' && logs.push(event.log))), logs };
  } catch (error) {
    return { ...engineFailure(messageOf(error)), logs };
  }
};
