import type { World } from './directory/world.ts';
import type { HookRunner } from './hook-runner.ts';
import type { KeyRing } from './keys/keys.ts';
import type { Sandbox } from './sandbox/sandbox.ts';
import type { Seams } from './seams.ts';

/** What a host gives the mock: its world, its state, time, and the way out. */
export interface Runtime {
  world: World;
  keys: KeyRing;
  sandboxes: Map<string, Sandbox>;
  /** The mock's root as the world sees it, whatever a request's Host says. It may have a path. */
  publicUrl: string | undefined;
  /** The root to use where neither `publicUrl` nor the request gives one. */
  homeUrl: string;
  /** Whether the host serves the lab at the root, so that pages can lead back to it. */
  hasLab: boolean;
  /** Set where the mock listens off loopback: the control API then asks for it. */
  controlToken?: string;
  seams: Seams;
  now(): number;
  /** For parties outside the mock. */
  fetch(request: Request): Promise<Response>;
  log(line: string): void;
  /** For a hook's files, which the config has named. */
  readFile(file: string): Promise<string>;
  runHook: HookRunner;
}
