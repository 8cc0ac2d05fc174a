import { defineTable } from '../../core/sandbox/table.ts';

/**
 * Holds the id of a tenant's last task. The row also names its sandbox, so that a copy of the sandbox can tell that
 * the tasks are not its own.
 */
export const taskCounter = defineTable<{ sandbox: string; last: number }>('scim-task-counter');
