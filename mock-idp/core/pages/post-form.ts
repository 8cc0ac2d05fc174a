import type { Context } from '../http/context.ts';
import { encodeFields, type FormFields, presentFields } from '../http/urls.ts';
import { type Html, html } from './html.ts';
import { page } from './page.ts';

export function hiddenInputs(fields: FormFields): Html[] {
  return presentFields(fields).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`,
  );
}

/** Has the browser post the fields to `action`: at once with JavaScript, by a button without. */
export function postForm(context: Context, action: string, fields: FormFields): Response {
  context.step.location = action;
  context.step.sent = encodeFields(fields);
  return page(context, {
    title: 'One moment',
    // A field named "submit" would hide the form's own method, so this calls the prototype's.
    script: 'HTMLFormElement.prototype.submit.call(document.forms[0])',
    frameable: true,
    content: html`<h1>One moment</h1>
<p class="muted">Your browser is carrying a message to <code>${action || context.url.href}</code>.</p>
<form method="post" action="${action}">${hiddenInputs(fields)}<button>Continue</button></form>`,
  });
}
