import type { Closing } from './closing.ts';
import type { World } from './directory/world.ts';
import type { HookRunner } from './hook-runner.ts';
import type { KeyRing } from './keys/keys.ts';
import type { Sandbox } from './sandbox/sandbox.ts';
import type { Seams } from './seams.ts';

/** What a host gives the mock: the tenants, the state, the clock, and access to the network and to files. */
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
  /** The token that the control API requires. There is always one if other machines can reach the mock. */
  controlToken?: string;
  seams: Seams;
  now(): number;
  /** Sends a request to a party outside the mock. */
  fetch(request: Request): Promise<Response>;
  /** Tells the host of work that goes on after a response, so that a service worker stays alive and saves it. */
  waitUntil(work: Promise<void>): void;
  closing: Closing;
  log(line: string): void;
  /** Reads a file that the config names for a hook. */
  readFile(file: string): Promise<string>;
  runHook: HookRunner;
}
