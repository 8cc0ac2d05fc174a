import { sha256 } from '@noble/hashes/sha2.js';
import type { Context } from '../http/context.ts';
import { reply } from '../http/replies.ts';
import { type Content, Html, html } from './html.ts';
import { HUES, STYLE } from './style.ts';

export interface Page {
  title: string;
  content: Content;
  status?: number;
  wide?: boolean;
  /** The project's own script, never anything received. Every page must work without it. */
  script?: string;
  /** Whether another site may show the page in a frame. */
  frameable?: boolean;
}

const STYLE_SOURCE = hashSource(STYLE);

export function page(
  context: Context,
  { title, content, status = 200, wide, script, frameable }: Page,
): Response {
  const { brand, runtime, root } = context;
  const document = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} &middot; ${brand.name}</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style>
</head>
<body data-colour="${brand.colour && ((brand.colour - 1) % (HUES.length - 1)) + 1}">
<header><strong>${brand.name}</strong> <span>${brand.kind}</span></header>
<main class="${wide && 'wide'}">${content}</main>
<footer>A mock for testing, run by Launchpath. ${runtime.hasLab && html`<a href="${root}/">Back to the lab</a>`}</footer>
${script && html`<script>${new Html(script)}</script>`}
</body>
</html>`;
  return reply(context, status, document.markup, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': [
      `default-src 'none'; base-uri 'none'; img-src data:; style-src ${STYLE_SOURCE}`,
      ...(script ? [`script-src ${hashSource(script)}; connect-src 'self'`] : []),
      ...(frameable ? [] : [`frame-ancestors 'none'`]),
    ].join('; '),
  });
}

function hashSource(source: string): string {
  return `'sha256-${btoa(String.fromCharCode(...sha256(new TextEncoder().encode(source))))}'`;
}
