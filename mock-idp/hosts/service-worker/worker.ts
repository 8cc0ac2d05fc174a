// The static site's service worker. It caches no file, so it never serves a stale one.
import './globals.ts';
import { messageOf, Refusal } from '../../formats/refusal.ts';
import type { WorkerScope } from './scope.ts';
import { createSiteMock } from './site-mock.ts';
import { indexedDbStore } from './state-store.ts';

declare const self: WorkerScope;

const root = self.registration.scope;
const mock = createSiteMock(root, indexedDbStore(new URL(root).pathname));

self.addEventListener('install', (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
// A hard reload leaves a page without its worker, so the page asks to be taken back.
self.addEventListener('message', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (mock.owns(new URL(request.url))) {
    const response = answerAsMock(request).catch((error: unknown) => unavailable(request, error));
    event.respondWith(response);
    event.waitUntil(response.then(() => mock.settled()));
  } else if (request.mode === 'navigate' && request.method === 'GET') {
    event.respondWith(fileOrPortal(request));
  }
});

async function answerAsMock(request: Request): Promise<Response> {
  if (request.method !== 'DELETE' || request.url !== `${root}_mock/saved-state`) return mock.answer(request);
  await mock.discardState();
  return new Response(null, { status: 204 });
}

/** Answers when the mock cannot. A navigation gets the start page, which shows the error and what to do. */
async function unavailable(request: Request, error: unknown): Promise<Response> {
  if (request.mode === 'navigate') return startPage(503);
  const { title, cause, fix, code } =
    error instanceof Refusal
      ? error
      : new Refusal({ reason: 'mock-failed', title: 'The mock failed', cause: messageOf(error) });
  return Response.json({ error: title, cause, fix, code }, { status: 503 });
}

/** The portal's routes are not files. Object stores answer 403 for a file that they lack. */
async function fileOrPortal(request: Request): Promise<Response> {
  const response = await fetch(request);
  return response.status === 404 || response.status === 403 ? startPage(200) : response;
}

async function startPage(status: number): Promise<Response> {
  // The response is copied, because a browser refuses a redirected response as the answer to a navigation.
  const page = await fetch(`${root}index.html`, { cache: 'no-cache' });
  return new Response(page.body, { status: page.ok ? status : page.status, headers: page.headers });
}
