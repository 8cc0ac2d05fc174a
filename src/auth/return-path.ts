import { matchPath } from 'react-router-dom';
import { authPaths } from './config.ts';

const ownOrigin = 'https://app.invalid';
const signInPages = [authPaths.login, authPaths.callback, authPaths.signIn];

/** Returns the path if it is a page of this app that starts no sign-in. Otherwise returns the default page. */
export function safeReturnPath(path: string | null | undefined): string {
  if (!path?.startsWith('/')) return authPaths.afterSignIn;
  try {
    const url = new URL(path, ownOrigin);
    const pathname = decodeURIComponent(url.pathname);
    // "/.//host" resolves to the path "//host", which a browser would read as another origin.
    const leaves = url.origin !== ownOrigin || /^\/[/\\]/.test(pathname);
    const loops = signInPages.some((page) => matchPath(page, pathname));
    return leaves || loops ? authPaths.afterSignIn : url.pathname + url.search + url.hash;
  } catch {
    return authPaths.afterSignIn;
  }
}
