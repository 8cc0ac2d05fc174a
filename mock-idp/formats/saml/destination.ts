/** Removes the query and a trailing slash from a Destination, because a sender's settings may add either. */
export function endpointOf(destination: string): string {
  return destination.replace(/\/?(\?.*)?$/s, '');
}
