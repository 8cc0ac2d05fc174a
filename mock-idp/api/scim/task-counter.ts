import { defineTable } from '../../core/sandbox/table.ts';

/** One row, which a tenant gets with its first task. `sandbox` tells a copy that the tasks are not its own. */
export const taskCounter = defineTable<{ sandbox: string; last: number }>('scim-task-counter');
