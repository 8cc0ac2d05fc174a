import { messageOf } from '../../../formats/refusal.ts';
import { engineFailure } from './limits.js';
import type { HookLog, HookRunner } from './types.ts';

/** For hosts without threads. Nothing else is answered while a hook computes. */
export const runHookInThread: HookRunner = async (job) => {
  const logs: HookLog[] = [];
  try {
    const { execute } = await import('./execute.js');
    return { ...(await execute(job, (event) => event.kind === 'log' && logs.push(event.log))), logs };
  } catch (error) {
    return { ...engineFailure(messageOf(error)), logs };
  }
};
