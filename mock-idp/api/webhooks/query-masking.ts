// Many receivers take their secret in the URL's query, so the log shows no part of a webhook's query.
import { headerMasker, MASK } from '../../core/http/header-masker.ts';

/** Masks the query of every URL in a message, also where `quote` has cut the URL short. */
export function maskQueries(message: string): string {
  return message.replace(/\?[^\s"]*[^\s"\\]/g, `?${MASK}`);
}

/** Masks the query's values in a receiver's answer, as the values of headers are masked. */
export function maskQueryValues({ searchParams }: URL, answer: string): string {
  const headers = [...searchParams]
    .map(([name, value]) => value || name)
    // `Headers` refuses most other characters.
    .filter((value) => /^[ -~]+$/.test(value))
    .map((value, index): [string, string] => [`query-${index}`, value]);
  return headerMasker(new Headers(headers)).mask(answer);
}
