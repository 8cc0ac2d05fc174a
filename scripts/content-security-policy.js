// The built pages carry their policy in a <meta>, so that it holds on whichever host serves them.
import { createHash } from 'node:crypto';

const CHARSET = '<meta charset="utf-8" />';

/**
 * Adds a policy that allows the page's own files, and the inline scripts and styles that it has now.
 * It has no `form-action`, which browsers would apply to the redirects after a form as well.
 * @type {(page: string, connectTo?: string) => string}
 */
export function withPolicy(page, connectTo = '') {
  if (!page.includes(CHARSET)) throw new Error(`The page has no ${CHARSET} to put its policy after.`);
  const policy = [
    `default-src 'none'`,
    `base-uri 'none'`,
    `img-src 'self' data:`,
    `script-src 'self' ${hashes(page, /<script type="module">(.*?)<\/script>/gs)}`,
    `style-src 'self' ${hashes(page, /<style[^>]*>(.*?)<\/style>/gs)}`,
    `connect-src 'self' ${connectTo}`,
  ];
  const content = policy.map((directive) => directive.trim()).join('; ');
  const meta = `<meta http-equiv="Content-Security-Policy" content="${content}" />`;
  return page.replace(CHARSET, () => `${CHARSET}\n    ${meta}`);
}

/** @type {(page: string, pattern: RegExp) => string} */
function hashes(page, pattern) {
  // A browser hashes the text as parsed, with line feeds alone.
  return [...page.replace(/\r\n?/g, '\n').matchAll(pattern)]
    .map(([, text = '']) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`)
    .join(' ');
}

/**
 * For builds only: the dev server injects scripts and styles. A provider's endpoints and a tenant's
 * `base_url` are known only at run time, so connections are limited by scheme.
 * @type {(authority: string | undefined) => import('vite').Plugin}
 */
export function portalPolicy(authority) {
  const schemes = authority?.trim().startsWith('https:') ? 'https:' : 'https: http:';
  return {
    name: 'content-security-policy',
    apply: 'build',
    transformIndexHtml: { order: 'post', handler: (page) => withPolicy(page, schemes) },
  };
}
