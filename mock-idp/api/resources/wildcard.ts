/** Whether a value, or any value of a list, fits a pattern in which `*` is any text. Letter case is ignored. */
export function fits(pattern: string, value: unknown): boolean {
  if (Array.isArray(value)) return value.some((each) => fits(pattern, each));
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean')
    return pattern === '';
  return fitsParts(pattern.toLowerCase().split('*'), String(value).toLowerCase());
}

// This avoids a regular expression, because a pattern with many stars would make it backtrack for a very long
// time.
function fitsParts([first = '', ...rest]: string[], text: string): boolean {
  const last = rest.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let position = first.length;
  for (const part of rest) {
    const found = text.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return text.slice(position).endsWith(last);
}
