import * as z from 'zod';
import { flag, id, seconds, text } from './values.ts';

export const policySchema = z.strictObject({
  id: id.optional(),
  name: text,
  default: flag.default(false),
  mfa_required: flag.default(false),
  mfa_enrollment: flag.default(true),
  max_failed_attempts: id.default(5),
  lock_seconds: seconds.default(900),
});

export type Policy = z.output<typeof policySchema> & { id: number };

/** This policy applies when a tenant marks none of its policies as the default. */
export const BUILT_IN_POLICY: Policy = { ...policySchema.parse({ name: 'Default' }), id: 0 };
