// JSON is read as YAML, which takes a JSON comment for a part of the next key.
import stripJsonComments from 'strip-json-comments';

/** If the text is JSON, this turns its comments and trailing commas into spaces, so every line keeps its number. */
export function withoutJsonComments(source: string): string {
  if (!/^\s*[{/]/.test(source)) return source;
  const stripped = stripJsonComments(source, { trailingCommas: true });
  // JSON with a syntax error loses its comments too, so that the message points at that error.
  const isCommentedJson = /^\s*\{\s*"/.test(stripped) && /(^|[,{[])[ \t]*\/\//m.test(source);
  return isCommentedJson || isJson(stripped) ? stripped : source;
}

/** Tells whether an unquoted key holds a JSON comment. A URL such as https://app.example/* does not. */
export function holdsJsonComment(text: string): boolean {
  return /(^|\s)(\/\/|\/\*.*\*\/)/s.test(text);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
