import type { Subscriber } from '../outgoing/subscriber.ts';
import { queueChanges } from './plan.ts';
import { sendQueued } from './scheduler.ts';

export { queueRetries, queueSync } from './plan.ts';
export { listTasks, takeUnreported } from './tasks.ts';

export const subscriber: Subscriber = { queue: queueChanges, send: sendQueued };
