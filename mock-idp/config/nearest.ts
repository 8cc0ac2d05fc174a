import { distance } from 'fastest-levenshtein';
import { quote, quoteAll } from '../formats/refusal.ts';

const LONGEST_NAME = 200;

/** Removes letter case and separators from a name, so that "First Name" matches `firstname`. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** The name that was probably meant, if one is close. */
export function nearest<T extends string | number>(
  typed: string | number,
  names: Iterable<T>,
): T | undefined {
  const wanted = fold(String(typed).slice(0, LONGEST_NAME));
  let best: T | undefined;
  let least = Math.min(wanted.length, Math.max(3, wanted.length / 3 + 1));
  for (const name of names) {
    const edits = distance(wanted, fold(String(name).slice(0, LONGEST_NAME)));
    if (edits < least) [best, least] = [name, edits];
  }
  return best;
}

/** Ends an error message by suggesting the nearest name, or by listing the choices if no name is near. */
export function suggest(typed: string | number, names: readonly (string | number)[]): string {
  const near = nearest(typed, names);
  return near === undefined ? `there are: ${quoteAll(names)}` : `did you mean ${quote(near)}?`;
}
