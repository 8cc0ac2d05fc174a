import { url } from '../values.ts';

export const webUrl = url.refine((value) => /^(\/|https?:)/i.test(value), 'is not an http or https URL');
