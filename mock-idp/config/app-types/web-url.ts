import { url } from '../values.ts';

export const webUrl = url.refine((value) => /^(\/|https?:)/i.test(value), 'is not an http or https URL');

/** `fetch` refuses a URL with a name or a password, and repeats the whole URL in its error. */
export function hasNoCredentials(value: string): boolean {
  return !/^\w+:\/\/[^/?#]*@/.test(value);
}
