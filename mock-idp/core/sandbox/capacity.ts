import { Refusal } from '../../formats/refusal.ts';

/** Throws once `count` reaches `limit`. Use it for things that never expire, so that memory stays bounded. */
export function checkRoom(count: number, limit: number, things: string, fix: string): void {
  if (count < limit) return;
  throw new Refusal({
    reason: 'limit-reached',
    status: 409,
    title: `The limit of ${limit} ${things} is reached`,
    cause: 'There is no room for one more.',
    fix,
  });
}
