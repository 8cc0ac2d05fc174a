const MAX_LENGTH = 1000;

/** Bounds a text that a task keeps, since names and a server's words can be of any length. */
export function shorten(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
}
