import type { Refusal } from '../../formats/refusal.ts';
import type { Context } from '../http/context.ts';
import { withQuery } from '../http/urls.ts';
import { html } from './html.ts';
import { page } from './page.ts';

export function refusalPage(context: Context, refusal: Refusal): Response {
  const { status, title, cause, fix, code, setup } = refusal;
  const form = context.runtime.hasLab && setup;
  return page(context, {
    status,
    title,
    wide: true,
    content: html`<div class="alert" role="alert">
<h1>${title}</h1>
<p>${cause}</p>
${fix && html`<p>${fix}</p>`}
${code && html`<p class="muted">Error code: <code>${code}</code></p>`}
</div>
${form && html`<p><a class="button" href="${withQuery(`${context.root}/setup`, form.query)}">${form.label}</a></p>`}
<p><a href="${context.base}/">Go to ${context.brand.name}</a></p>`,
  });
}
