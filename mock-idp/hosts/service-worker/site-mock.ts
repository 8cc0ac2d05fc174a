import demoWorld from '../../config/demo-world.yaml?raw';
import { readConfig } from '../../config/read.ts';
import { locate } from '../../core/http/locate.ts';
import type { KeyStore } from '../../core/keys/keys.ts';
import { createRuntime } from '../../create-runtime.ts';
import { messageOf } from '../../formats/refusal.ts';
import { createHandlerResolver } from '../../handlers.ts';
import { asSent } from './as-sent.ts';
import { cookieHeader, withCookies } from './cookie-jar.ts';
import type { SavedState } from './saved-state.ts';
import type { StateStore } from './state-store.ts';

export interface SiteMock {
  owns(url: URL): boolean;
  /** Rejects with a `Refusal` if the state cannot be read or saved. */
  answer(request: Request): Promise<Response>;
  /** Resolves once the work that goes on after a response, such as a SCIM call, has ended and is saved. */
  settled(): Promise<void>;
  discardState(): Promise<void>;
}

interface Running {
  state: SavedState;
  resolve(request: Request): Promise<Response>;
}

/** The demo world at `root`, which ends in a slash. */
export function createSiteMock(root: string, store: StateStore): SiteMock {
  const config = readConfig(demoWorld, 'demo-world.yaml');
  const options = { publicUrl: root, hasLab: true, log: (line: string): void => console.warn(line) };
  const atOrigin = createRuntime(config);
  // The state is read at the first request, because an older worker may still write while this one installs.
  let running: Promise<Running> | undefined;
  const unsaved = new Set<Promise<void>>();

  function saveAfter(work: Promise<void>, state: SavedState): void {
    const saved = work
      .then(async () => {
        // A state that was discarded in the meantime must not come back.
        if ((await running)?.state === state) await store.save(state);
      })
      .catch((error: unknown) => options.log(messageOf(error)))
      .finally(() => unsaved.delete(saved));
    unsaved.add(saved);
  }

  async function start(): Promise<Running> {
    const state = await store.load();
    const runtime = createRuntime(config, {
      ...options,
      keyStore: keysIn(state),
      waitUntil: (work) => saveAfter(work, state),
    });
    runtime.sandboxes = state.sandboxes;
    return { state, resolve: createHandlerResolver(runtime) };
  }

  async function answer(request: Request): Promise<Response> {
    const { state, resolve } = await (running ??= start());
    const url = new URL(request.url);
    const sent = await asSent(request, cookieHeader(state.cookies, url, Date.now()));
    const response = await resolve(sent);
    if (request.credentials !== 'omit')
      state.cookies = withCookies(state.cookies, response.headers.getSetCookie(), url, Date.now());
    // The trace is polled, and reading it changes nothing.
    if (request.method !== 'GET' || !request.url.startsWith(`${root}_mock/trace`)) await store.save(state);
    // The browser reads the headers that a response was made with, and a route may have changed them since.
    return new Response(response.body, { status: response.status, headers: response.headers });
  }

  return {
    // Only the part after the root counts, because the root's own path may start with /idp/ or /sp/.
    owns: ({ href, origin }) =>
      href.startsWith(root) &&
      locate(atOrigin, new URL(`${origin}/${href.slice(root.length)}`)) !== undefined,
    answer: (request) =>
      answer(request).catch((error: unknown) => {
        // Drop the changes that could not be saved. The next request loads the saved state again.
        running = undefined;
        throw error;
      }),
    async settled() {
      while (unsaved.size > 0) await Promise.all(unsaved);
    },
    async discardState() {
      running = undefined;
      await store.discard();
    },
  };
}

function keysIn({ keys }: SavedState): KeyStore {
  return {
    load: async (name) => keys.get(name),
    async add(name, key) {
      keys.set(name, key);
      return key;
    },
  };
}
