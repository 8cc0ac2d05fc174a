import type { Page, Request } from '@playwright/test';

const SIGN_IN_CONTROL = /<input[^>]+name="(username|password)"|Sign in with/;

interface Hop {
  /** The tenant or demo app that was asked, such as `idp/hub` or `sp/expenses`. */
  party: string;
  params: URLSearchParams;
  isSignInPage: boolean;
}

/** Records a page's navigations, to count what a launch cost from the browser's own requests. */
export function recordJourney(page: Page) {
  const pending: Promise<Hop>[] = [];
  page.on('request', (request) => {
    if (request.isNavigationRequest()) pending.push(readHop(request));
  });

  return async () => {
    const hops = await Promise.all(pending);
    return {
      loginUis: new Set(hops.filter((hop) => hop.isSignInPage).map((hop) => hop.party)).size,
      discoveries: countDiscoveries(hops),
      samlRequests: countMessages(hops, 'SAMLRequest'),
      samlResponses: countMessages(hops, 'SAMLResponse'),
    };
  };
}

export function paramsOf(request: Request) {
  return new URLSearchParams(request.postData() ?? new URL(request.url()).search);
}

async function readHop(request: Request): Promise<Hop> {
  const response = await request.response();
  // A redirect has no body, and a form that posts itself may be gone before it is read.
  const html = await response?.text().catch(() => '');
  return {
    party: /\/((?:idp|sp)\/[^/]+)/.exec(new URL(request.url()).pathname)?.[1] ?? 'portal',
    params: paramsOf(request),
    isSignInPage: SIGN_IN_CONTROL.test(html ?? ''),
  };
}

/** A discovery: a party shows a sign-in page, and the browser leaves it to ask another IdP. */
function countDiscoveries(hops: Hop[]) {
  let discoveries = 0;
  let askedBy: string | undefined;
  for (const hop of hops) {
    if (askedBy && hop.party !== askedBy) {
      if (hop.params.has('SAMLRequest') || hop.params.has('response_type')) discoveries += 1;
      askedBy = undefined;
    }
    if (hop.isSignInPage) askedBy = hop.party;
  }
  return discoveries;
}

function countMessages(hops: Hop[], name: string) {
  return new Set(hops.flatMap((hop) => hop.params.getAll(name))).size;
}
