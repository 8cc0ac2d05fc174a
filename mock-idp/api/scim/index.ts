import type { Follower } from '../outgoing/follower.ts';
import { queueChanges } from './plan.ts';
import { sendQueued } from './scheduler.ts';

export { queueRetries, queueSync } from './plan.ts';
export { listTasks, takeUnreported } from './tasks.ts';

export const follower: Follower = { queue: queueChanges, send: sendQueued };
