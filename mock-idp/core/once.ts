/**
 * Makes a lazy boundary: the code behind it is loaded at its first use, which keeps the start quick.
 * @example const loadEndpoints = once(() => import('./endpoints.ts'));
 */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => (loaded ??= load());
}
