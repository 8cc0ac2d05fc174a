// A tenant's keys come in generations: `hub`, `hub.2`, `hub.3`. Each sandbox is at one of them.
import { readKey } from '../../formats/certificates.ts';
import type { TenantView } from '../directory/tenant-view.ts';
import { checkRoom } from '../sandbox/capacity.ts';
import { DEFAULT_SANDBOX, type Sandbox } from '../sandbox/sandbox.ts';
import { defineTable } from '../sandbox/table.ts';
import type { KeyRing, LoadedKey } from './keys.ts';

export interface KeyedView extends TenantView {
  runtime: { keys: KeyRing; sandboxes: Map<string, Sandbox> };
}

interface Generations {
  signing: number;
  /** The other published generations: the previous one, the next one, or both. */
  others: number[];
}

const generations = defineTable<Generations>('key-generations');
const ROW = 'current';
/** Rotations are limited because each generation leaves a key file on disk. */
const MAX_ROTATIONS = 100;

/** The key that the tenant signs with. */
export function signingKey(view: KeyedView): Promise<LoadedKey> {
  return keyOf(view, generationsOf(view).signing);
}

/**
 * The keys for the tenant's JWKS and metadata, the signing key first. A server that fetches them names no
 * sandbox, so the default one also publishes whichever keys the others have rotated to.
 */
export function publishedKeys(view: KeyedView): Promise<LoadedKey[]> {
  const { signing, others } = generationsOf(view);
  const sandboxes = view.sandbox.id === DEFAULT_SANDBOX ? [...view.runtime.sandboxes.values()] : [];
  const elsewhere = sandboxes.flatMap((sandbox) => {
    const theirs = generationsOf({ ...view, sandbox });
    return [theirs.signing, ...theirs.others];
  });
  return Promise.all(
    [...new Set([signing, ...others, ...elsewhere])].map((generation) => keyOf(view, generation)),
  );
}

/** Publishes the next key without signing with it, so that apps can learn it first. */
export function publishNextKey(view: TenantView): void {
  const { signing, others } = generationsOf(view);
  generations.put(view, ROW, { signing, others: [...new Set([signing + 1, ...others])] });
}

/** Signs with the next key. The one that it replaces stays published until the next rotation. */
export function rotateKeys(view: TenantView): void {
  const { signing } = generationsOf(view);
  checkRoom(signing - 1, MAX_ROTATIONS, 'key rotations', 'Reset the sandbox.');
  generations.put(view, ROW, { signing: signing + 1, others: [signing] });
}

/** Stops publishing the key that the last rotation replaced. */
export function retireOldKey(view: TenantView): void {
  const { signing, others } = generationsOf(view);
  generations.put(view, ROW, { signing, others: others.filter((generation) => generation > signing) });
}

function generationsOf(view: TenantView): Generations {
  return generations.get(view, ROW) ?? { signing: 1, others: [] };
}

function keyOf({ runtime, tenant }: KeyedView, generation: number): Promise<LoadedKey> {
  if (generation > 1) return runtime.keys.get(`${tenant.key}.${generation}`);
  const { key, signing_key: pem, certificate } = tenant;
  if (!pem) return runtime.keys.get(key);
  // The name includes the key itself, so that a reloaded config with another key does not get the old one.
  return runtime.keys.get(`${key} ${pem} ${certificate}`, () => readKey(key, pem, certificate));
}
