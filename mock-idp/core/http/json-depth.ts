export const MAX_JSON_DEPTH = 100;

/** `JSON.parse` accepts any depth, but `JSON.stringify` overflows the stack on a very deep value. */
export function isNestedTooDeeply(json: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < json.length && depth <= MAX_JSON_DEPTH; at += 1) {
    const character = json[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === '[' || character === '{') depth += 1;
    else if (character === ']' || character === '}') depth -= 1;
  }
  return depth > MAX_JSON_DEPTH;
}
