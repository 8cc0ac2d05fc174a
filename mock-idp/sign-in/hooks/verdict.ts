import * as z from 'zod';
import { quote } from '../../formats/refusal.ts';

export type Verdict =
  { allowed: true; policyId?: number } | { allowed: false; reason: string; malformed: boolean };

const policyId = z.union([z.number().int(), z.string().regex(/^\d+$/).transform(Number)]);
const denial = z.object({ success: z.literal(false) });
// `success` is optional, because some of OneLogin's own examples leave it out.
const approval = z.object({
  success: z.literal(true).optional(),
  user: z.object({ policy_id: policyId.nullish() }),
});

/** What a hook's result means for the sign-in. */
export function readVerdict(value: unknown): Verdict {
  if (denial.safeParse(value).success)
    return { allowed: false, reason: 'The hook returned success: false.', malformed: false };
  const user = approval.safeParse(value).data?.user;
  if (user) return { allowed: true, policyId: user.policy_id ?? undefined };
  const reason = `The hook returned ${quote(value)}; expected { success: true, user: { policy_id } } or { success: false }.`;
  return { allowed: false, reason, malformed: true };
}
