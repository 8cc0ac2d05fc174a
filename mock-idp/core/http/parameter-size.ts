import { Refusal } from '../../formats/refusal.ts';
import type { Context } from './context.ts';

/** Node's limit for a whole URL, so any value that can be sent back in a redirect fits. */
export const MAX_PARAMETER_CHARACTERS = 16_384;

/** Messages and tokens grow with a user's attributes. They are read and not kept, and the body's limit holds. */
const MESSAGE = /^(SAMLRequest|SAMLResponse|wresult)$|token|assertion/;
/** JSON that is sent with a form's content type, as `curl -d` does, has no name of this shape. */
const NAME = /^[\w.-]{1,100}$/;

/** Refuses a parameter of the query or the form that is too long to keep, such as a `state` or a `RelayState`. */
export function checkParameterSizes({ url, body, form }: Context): void {
  if (url.href.length + body.length <= MAX_PARAMETER_CHARACTERS) return;
  for (const [name, { length }] of [...url.searchParams, ...form]) {
    if (length <= MAX_PARAMETER_CHARACTERS || !NAME.test(name) || MESSAGE.test(name)) continue;
    throw new Refusal({
      reason: 'parameter-too-long',
      // An OAuth or API error shows only the title.
      title: `The parameter ${name} is over the limit of ${MAX_PARAMETER_CHARACTERS} characters`,
      cause: `It has ${length} characters.`,
      fix: 'Keep the data in your app, and send a short value that refers to it.',
    });
  }
}
