// A server may repeat a request's credentials in its answer, as in "Unknown token abc".
import { parseJson } from './fetch-json.ts';

export const MASK = '********';

/** A shorter value is masked only as a whole word, so that a header such as `X-Version: 2` spares other numbers. */
const SHORTEST_ANYWHERE = 8;

export interface Masker {
  mask(text: string): string;
  /** Masks the strings of a JSON text, however they are escaped. The result is undefined if it is not JSON. */
  maskJson(text: string): string | undefined;
}

export function headerMasker(headers: Headers): Masker {
  const patterns = [...headers]
    .filter(([name]) => name !== 'accept' && name !== 'content-type')
    .flatMap(([, value]) => [value, value.replace(/^\S+ +/, '')])
    .flatMap((value) => [value, encodeURIComponent(value), JSON.stringify(value).slice(1, -1)])
    .filter(Boolean)
    .sort((one, other) => other.length - one.length)
    .map((value) => {
      const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      return value.length < SHORTEST_ANYWHERE ? `(?<!\\w)${literal}(?!\\w)` : literal;
    });
  const secrets = new RegExp(patterns.join('|') || '(?!)', 'g');
  const mask = (text: string): string => text.replace(secrets, MASK);
  return {
    mask,
    maskJson: (text) =>
      parseJson(text) === undefined
        ? undefined
        : text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, (literal) => JSON.stringify(mask(JSON.parse(literal)))),
  };
}
