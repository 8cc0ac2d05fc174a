// What `routes.ts` loads at the audit's first call.
export { cleanUp } from './clean-up.ts';
export { readBack, readIds } from './read.ts';
export { start, startGroups } from './set-up.ts';
