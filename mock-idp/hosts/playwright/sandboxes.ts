// Tracks the sandboxes that one test makes, and deletes them when the test ends.
import * as z from 'zod';
import type { Control } from '../../control/client.ts';

const gone = z.object({ reason: z.literal('unknown-sandbox') });

export interface Sandboxes {
  /** Those that are not deleted yet, by id. */
  open: ReadonlyMap<string, Control>;
  /** Makes an empty sandbox, or gives the test's one copy of `source`. */
  startFrom(source: string | undefined): Promise<Control>;
  /** Marks a sandbox to be kept after the test. Gives false if it is not one of the test's. */
  keep(id: string): boolean;
  close(): Promise<void>;
}

/** If a source is gone, `onStale` is called and an empty sandbox stands in for the copy. */
export function trackSandboxes(shared: Control, onStale: () => void): Sandboxes {
  const open = new Map<string, Control>();
  const copies = new Map<string, Promise<Control>>();
  const kept = new Set<string>();

  const createSandbox: Control['createSandbox'] = async (options) => {
    const control = await shared.createSandbox(options);
    open.set(control.sandbox, control);
    const dispose = async (): Promise<void> => (open.delete(control.sandbox) ? control.dispose() : undefined);
    // A sandbox that the test keeps by itself is no longer the fixture's to delete.
    const keep = (): Promise<void> => control.keep().then(() => void open.delete(control.sandbox));
    return { ...control, createSandbox, dispose, keep };
  };

  async function copy(source: string): Promise<Control> {
    try {
      return await createSandbox({ copy_of: source });
    } catch (error) {
      if (!gone.safeParse(error).success) throw error;
      onStale();
      return createSandbox();
    }
  }

  return {
    open,
    startFrom(source) {
      if (source === undefined) return createSandbox();
      const made = copies.get(source) ?? copy(source);
      copies.set(source, made);
      return made;
    },
    keep(id) {
      if (open.has(id)) kept.add(id);
      return open.has(id);
    },
    async close() {
      await Promise.all(
        [...open].map(([id, control]) => (kept.has(id) ? control.keep() : control.dispose())),
      );
    },
  };
}
