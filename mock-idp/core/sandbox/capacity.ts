import { Refusal } from '../../formats/refusal.ts';

/** Refuses one more of something that never expires, once there are `limit` of them. */
export function checkRoom(count: number, limit: number, things: string, fix: string): void {
  if (count < limit) return;
  throw new Refusal({
    status: 409,
    title: `The limit of ${limit} ${things} is reached`,
    cause: 'There is no room for one more.',
    fix,
  });
}
