import type { HookRunner } from './types.ts';

export const runHookInThread: HookRunner = () =>
  Promise.resolve({ ok: false, reason: 'This host has no hook engine.', logs: [] });
